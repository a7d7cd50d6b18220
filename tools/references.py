"""The references as plain Markdown, for readers who are not on the site."""

from functools import cache

from pybtex.database import Entry, parse_file
from pybtex.richtext import Text

from tools.notebooks import ROOT

BIBLIOGRAPHY = ROOT / "book" / "bibliography.md"
_HEAD = "# Bibliography\n\n<!-- Written from references.bib by `python -m tools.prose`. -->\n"
_VENUES = ("journal", "booktitle", "school", "publisher", "howpublished")


@cache
def entries() -> dict[str, Entry]:
    return dict(parse_file(ROOT / "book" / "references.bib", encoding="utf-8").entries)


def _plain(latex: str) -> str:
    return Text.from_latex(latex).render_as("text")


def label(key: str, *, narrative: bool) -> str:
    """Return "Frei and Osorio (2007)" if narrative, and otherwise "Frei and Osorio, 2007"."""
    entry = entries()[key]
    names = [_plain(" ".join(p.prelast_names + p.last_names)) for p in entry.persons["author"]]
    authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
    year = entry.fields["year"]
    return f"{authors} ({year})" if narrative else f"{authors}, {year}"


def _reference(key: str) -> str:
    entry = entries()[key]
    fields = entry.fields
    authors = "; ".join(_plain(str(person)) for person in entry.persons["author"])
    where = [_plain(fields[name]) for name in (*_VENUES, "volume", "pages") if name in fields]
    address = f"https://doi.org/{fields['doi']}" if "doi" in fields else fields.get("url")
    parts = [
        f"{authors.replace('; others', ' et al.')} ({fields['year']}).",
        f"*{_plain(fields['title'])}*.",
        f"{', '.join(where)}." if where else "",
        f"<{address}>" if address else "",
    ]
    return f"\n### {key}\n\n{' '.join(filter(None, parts))}\n"


def bibliography() -> str:
    """Return the page of all references. A heading for each key gives its links a target."""
    return _HEAD + "".join(map(_reference, sorted(entries())))
