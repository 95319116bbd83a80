"""What is wrong with an input, and where."""

from collections.abc import Iterable
from typing import NamedTuple

Path = tuple[str | int, ...]


def column_letters(column: int) -> str:
    """Zero-based column number to its letters: 0 is A, 26 is AA."""
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


class Place(NamedTuple):
    """A cell. Row and column count from zero."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    @property
    def reference(self) -> str:
        return f"{quoted_sheet(self.sheet)}!${column_letters(self.column)}${self.row + 1}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


class Problem(NamedTuple):
    """An error or a warning. `path` is its place in the document, `place` its cell."""

    message: str
    path: Path = ()
    place: Place | None = None
    repeat: bool = False
    """A warning that casts doubt on every gear's numbers, and so is repeated with each."""

    @property
    def where(self) -> str:
        if self.place:
            return str(self.place)
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return "".join(steps).removeprefix(".")

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(Exception):
    """The input was refused and nothing was changed. `problems` lists every reason."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def explained(error: Exception) -> tuple[Problem, ...]:
    """Any failure as problems that a user can read."""
    if isinstance(error, InputError):
        return error.problems
    if isinstance(error, OSError) and error.strerror:
        return (Problem(f"{error.strerror}: {error.filename}" if error.filename else error.strerror),)
    if isinstance(error, MemoryError):
        return (Problem("There is not enough memory. Close other programs, or ask for a smaller study."),)
    return (Problem(f"A fault in Sunring, not in your input; please report it. {error!r}"),)


class Findings:
    """Collects errors and warnings. A path keeps its first error, as later ones follow from it."""

    def __init__(self) -> None:
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self._faulty: set[Path] = set()

    def error(self, path: Path, message: str, place: Place | None = None) -> None:
        if not path or path not in self._faulty:
            self._faulty.add(path)
            self.errors.append(Problem(message, path, place))

    def warn(self, path: Path, message: str, place: Place | None = None, repeat: bool = False) -> None:
        self.warnings.append(Problem(message, path, place, repeat))


def shown(value: object) -> str:
    """A user's value as a message quotes it."""
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    text = "".join(char if char.isprintable() else " " for char in text[:61])
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text
