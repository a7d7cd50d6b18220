"""Join JavaScript modules into one script, so that the build needs no Node.js.

A page that is opened from the disk may not load modules. Only the forms that ``book/_js`` uses are
understood: ``import { a, b } from``, ``import * as a from``, ``export const`` and ``export class``.
"""

import re
from pathlib import Path

SOURCES = Path(__file__).parent.parent / "_js"

_IMPORT = re.compile(r'^import (?:\* as (\w+)|(\{[\w\s,]+\})) from "(\.[\w./]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class) (\w+))", re.MULTILINE)


def bundle(entry: Path) -> str:
    """Return a script that runs a module, after those that it imports."""
    done: dict[Path, str] = {}

    def add(path: Path, importers: tuple[Path, ...]) -> int:
        """Add a module once, and return its number."""
        if path in importers:
            raise ValueError(f"{path.name} imports itself, by way of {importers[-1].name}")
        if path not in done:

            def link(found: re.Match[str]) -> str:
                number = add((path.parent / found[3]).resolve(), (*importers, path))
                return f"const {found[1] or found[2]} = module{number};"

            text = path.read_text(encoding="utf-8")
            body = _EXPORT.sub("", _IMPORT.sub(link, text))
            if unknown := re.search(r"^(import|export)\b.*", body, re.MULTILINE):
                raise ValueError(f"{path.name} has a form that cannot be bundled: {unknown[0]}")
            exports = f"return {{ {', '.join(_EXPORT.findall(text))} }};"
            done[path] = (
                f"const module{len(done)} = (() => {{ // {path.name}\n{body}{exports}\n}})();"
            )
        return list(done).index(path)

    add(entry.resolve(), ())
    return "\n".join(['"use strict";', "{", *done.values(), "}\n"])
