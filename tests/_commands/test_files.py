"""The one rule for overwriting."""

import pytest

from epilib._commands._files import check_output
from epilib._commands.replicate import _COLUMNS
from epilib.cli import main

RELEASED = "paper,table,row,metric,published,ours,low,high,unit,verdict,note,flag"


@pytest.mark.parametrize("content", ["", "a,b\n1,2\n", "\ufeffa,b\r\n"])
def test_an_empty_file_or_the_commands_own_table_is_replaced(tmp_path, content):
    (path := tmp_path / "out.csv").write_bytes(content.encode())
    assert check_output(path, "--out", own_tables=[["a", "b"]]) == path


@pytest.mark.parametrize("content", [b"mine", b"a,b,my notes\n", b"\n", b"\xff\xfe\0"])
def test_any_other_file_needs_force_and_an_input_is_never_replaced(tmp_path, content):
    (path := tmp_path / "out.csv").write_bytes(content)
    with pytest.raises(ValueError, match="or --force to replace it"):
        check_output(path, "--out", own_tables=[["a", "b"]])
    assert check_output(path, "--out", force=True) == path
    with pytest.raises(ValueError, match="one of the input files"):
        check_output(path, "--out", inputs=[path], force=True)


@pytest.mark.parametrize(
    ("heading", "message"),
    [
        (RELEASED, "Bonn EEG set is not in"),  # so the file was accepted, and the work began
        (",".join(_COLUMNS), "Bonn EEG set is not in"),
        ("paper,my notes", "--force to replace it"),
    ],
)
def test_replicate_keeps_the_rule(tmp_path, monkeypatch, capsys, heading, message):
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    monkeypatch.setenv("EPILIB_OFFLINE", "1")
    (path := tmp_path / "out.csv").write_text(heading + "\n")
    assert main(["replicate", "yang2019", "--out", str(path)]) == 2
    assert message in capsys.readouterr().err
    assert path.read_text() == heading + "\n"
