import pytest
from bundle import bundle
from reading import split_equation


@pytest.mark.parametrize(
    ("tex", "parts"),
    [
        (r"a, \qquad b,\qquad c", ["a,", "b,", "c"]),
        (r"\{a\} \qquad \frac{b \qquad c}{d}", [r"\{a\}", r"\frac{b \qquad c}{d}"]),
        (
            r"\left( a \qquad b \right) \leftarrow c \qquad d",
            [r"\left( a \qquad b \right) \leftarrow c", "d"],
        ),
        (
            r"\begin{aligned} a \qquad b \end{aligned}",
            [r"\begin{aligned} a \qquad b \end{aligned}"],
        ),
    ],
)
def test_an_equation_is_split_only_between_whole_parts(tex, parts):
    assert split_equation(tex) == parts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('import { a } from "./a.js";\n', "a.js imports itself"),
        ("export default 1;\n", "cannot be bundled: export default"),
        ('import a from "a-package";\n', "cannot be bundled: import a"),
    ],
)
def test_a_script_that_cannot_be_bundled_stops_the_build(tmp_path, text, cause):
    (tmp_path / "a.js").write_text('import { b } from "./b.js";\nexport const a = b;\n')
    (tmp_path / "b.js").write_text(text)
    with pytest.raises(ValueError, match=cause):
        bundle(tmp_path / "a.js")
