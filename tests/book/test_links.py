import runpy
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

LINKS = runpy.run_path(str(Path(__file__).parents[2] / "book" / "_ext" / "links.py"))
URL = "https://github.com/owner/name"


@pytest.mark.parametrize(
    ("setting", "remote", "expected"),
    [
        (URL, "git@github.com:other/fork.git", URL),
        ("", "git@github.com:owner/name.git", URL),
        ("", "https://user:secret@github.com/owner/name/", URL),
        ("", "/a/local/clone", ""),
        ("", None, ""),
    ],
)
def test_binder_links_follow_the_setting_then_the_remote(tmp_path, setting, remote, expected):
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    if remote:
        subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
    options = {"repository_url": setting}
    LINKS["_set_links"](
        SimpleNamespace(srcdir=tmp_path), SimpleNamespace(html_theme_options=options)
    )
    assert options["repository_url"] == expected
    assert ("binderhub_url" in options["launch_buttons"]) == bool(expected)
