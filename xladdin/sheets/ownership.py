"""Which sheets are Sunring's to replace, and what marks them so."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count, islice

from .. import __version__
from .page import HELP, PLAIN, RED, TITLE, Formula, Page

RESULTS, PROBLEMS, SNAPSHOT = "Results", "Problems", "Solved inputs"
RESULT_SHEETS = (
    *(RESULTS, "Speeds", "Torques", "Power", "Diagrams", "Working", "Formulas", "Maps", "Shift finder"),
    *("Split flow", "Traction", "Synthesis", "Teeth", PROBLEMS, SNAPSHOT),
)
MARK = "This sheet is written by Sunring"
MARK_ROWS = 8
"""How far down the mark is looked for."""
STATUS_ROW, BANNER_ROW = 1, 3
STATUS = PLAIN._replace(bold=True)
BANNER = PLAIN._replace(bold=True, colour=RED, size=11)


def is_marked(top_cells: Iterable[object]) -> bool:
    return any(isinstance(value, str) and value.startswith(MARK) for value in top_cells)


def sheet_names(sheets: Sequence[str], marked: Callable[[str], bool]) -> tuple[dict[str, str], set[str]]:
    """The name for each result sheet in this workbook, and the sheets there that are ours already.

    A sheet is ours only if it has one of our names and our mark. So a user's own "Results" is safe,
    and so is a copy of ours kept under another name.
    """
    existing = {sheet.casefold(): sheet for sheet in sheets}
    names, ours = {}, set()
    for own in RESULT_SHEETS:
        options = (f"{own} (Sunring{f' {n}' * (n > 1)})" if n else own for n in count())
        tried = list(islice(options, len(sheets) + 2))
        there = (existing[name.casefold()] for name in tried if name.casefold() in existing)
        if found := next(filter(marked, there), None):
            ours.add(found)
        names[own] = found or next(name for name in tried if name.casefold() not in existing)
    return names, ours


def result_page(name: str, title: str, status: str | Formula, banner: str | Formula = "") -> Page:
    page = Page(name, freeze=(BANNER_ROW + 1, 0))
    page.line(title, TITLE)
    page.line(status, STATUS)
    page.line(
        f"{MARK} {__version__}, and replaced at each recalculation. Keep your own work on other sheets.", HELP
    )
    page.line(banner, BANNER)
    return page


def emptied_page(name: str) -> Page:
    """Kept rather than deleted, so that formulas that point here are not broken for good."""
    return result_page(name, name, "The inputs no longer ask for anything here. You may delete this sheet.")
