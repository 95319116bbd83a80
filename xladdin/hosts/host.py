"""What Sunring needs from a spreadsheet application. Excel and LibreOffice differ only in these."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from ..sheets.grid import Grid
from ..sheets.page import Page


class Outline(NamedTuple):
    sheets: list[str]
    defined_names: dict[str, str]
    protected: list[str]
    structure_protected: bool


class Host(Protocol):
    def outline(self) -> Outline: ...

    def grid(self, sheet: str, rows: int | None = None) -> Grid:
        """The cells as they are now, saved or not. `rows` asks for a glance at the top rows only."""

    def held_still(self) -> AbstractContextManager[None]:
        """Screen updating and calculation are off inside, and are as they were afterwards."""

    def add_sheet(self, sheet: str) -> None: ...

    def write(self, page: Page) -> None:
        """Clear the sheet and fill it. It stays the same sheet, so formulas that point at it hold."""

    def put_lines(self, sheet: str, lines: Sequence[tuple[int, str]]) -> None:
        """Texts into these rows of the first column."""

    def delete_sheet(self, sheet: str) -> None: ...

    def show(self, sheet: str) -> None: ...

    def progress(self, text: str) -> None:
        """Raises KeyboardInterrupt if the user asks to stop."""

    def say(self, text: str) -> None: ...

    def open(self, path: str) -> None: ...
