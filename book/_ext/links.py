"""Binder and source links, from the one setting or the git remote, or none at all."""

import re
import subprocess
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config


def github_url(remote: str) -> str:
    """Return the web address of a GitHub remote, without any credentials in it, or ""."""
    found = re.fullmatch(
        r"(?:\w+://)?(?:[^@/]+@)?github\.com[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?", remote.strip()
    )
    return f"https://github.com/{found[1]}" if found else ""


def _remote(folder: Path) -> str:
    command = ["git", "-C", str(folder), "remote", "get-url", "origin"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout
    except OSError:
        return ""


def _set_links(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    url = options.get("repository_url") or github_url(_remote(Path(app.srcdir)))
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options.update(
        repository_url=url, use_repository_button=bool(url), launch_buttons=binder if url else {}
    )


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _set_links)
    return {"parallel_read_safe": True}
