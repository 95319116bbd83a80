"""A sheet's cells as any host hands them over."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model.problems import column_letters, quoted_sheet


class Unusable(NamedTuple):
    """A cell that holds an error or a date."""

    text: str
    serial: float | None = None
    """A date's number."""


Content = str | float | bool | Unusable
Spot = tuple[int, int]
"""Row and column, from zero."""


class Area(NamedTuple):
    """A rectangle, ends included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        return f"${column_letters(self.left)}${self.top + 1}:${column_letters(self.right)}${self.bottom + 1}"

    def on(self, sheet: str) -> str:
        return f"{quoted_sheet(sheet)}!{self.address}"

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


class Grid(NamedTuple):
    name: str
    cells: Mapping[Spot, Content]
    """Only those that are not empty."""
    merged: Sequence[Area] = ()
