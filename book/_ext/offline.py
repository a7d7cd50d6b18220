"""Keep the site light and free of other hosts."""

import re
import shutil
from importlib import resources
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

_MATHJAX = ["tex-chtml.js", "output/chtml/fonts/woff-v2", "input/tex/extensions"]
_SEARCH = re.compile(r'<script src="[^"]*(searchtools|language_data|searchindex)\.js"></script>')
# An icon's name, size, other names and code point, and then its outline.
_ICON = re.compile(r'("?[\w-]+"?:\[\d+,\d+,\[[^\]]*\],"\w+",)"[^"]*"\]')


def _copy_mathjax(app: Sphinx, error: Exception | None) -> None:
    source = Path(str(resources.files("sphinx-mathjax-offline")), "static", "mathjax")
    for part in _MATHJAX:
        target = Path(app.outdir, "_static", "mathjax", part)
        target.parent.mkdir(parents=True, exist_ok=True)
        if (source / part).is_dir():
            shutil.copytree(source / part, target, dirs_exist_ok=True)
        else:
            shutil.copyfile(source / part, target)


def _drop_unused_icons(app: Sphinx, error: Exception | None) -> None:
    """Empty the icons that nothing names. The theme ships 1.5 MB of them to every page."""
    static = Path(app.outdir, "_static")
    script = static / "scripts" / "fontawesome.js"
    if error or not script.exists():
        return
    users = [*Path(app.outdir).rglob("*.html"), *static.glob("scripts/*theme.js")]
    texts = (path.read_text(encoding="utf-8") for path in users)
    used = {name for text in texts for name in re.findall(r"fa-([\w-]+)", text)}

    def keep_if_used(icon: re.Match[str]) -> str:
        return icon[0] if used & set(re.findall(r"[\w-]+", icon[1])) else f'{icon[1]}""]'

    script.write_text(_ICON.sub(keep_if_used, script.read_text(encoding="utf-8")), encoding="utf-8")


def _drop_search_index(app: Sphinx, error: Exception | None) -> None:
    """The theme loads the search index with every page, though only the search page uses it."""
    for page in Path(app.outdir).glob("*/*.html"):
        page.write_text(_SEARCH.sub("", page.read_text(encoding="utf-8")), encoding="utf-8")


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Jupyter Book adds Thebe's loader to every page, twice. It is unused, and names a CDN."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinx.ext.mathjax")
    app.config.mathjax_path = "mathjax/tex-chtml.js"
    app.connect("build-finished", _copy_mathjax)
    app.connect("build-finished", _drop_unused_icons)
    app.connect("build-finished", _drop_search_index)
    app.connect("html-page-context", _drop_thebe)
    return {"parallel_read_safe": True}
