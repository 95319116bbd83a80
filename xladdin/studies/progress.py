"""How a long study tells its caller that it is still at work."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with what is being done, and the share of it that is finished."""


def silent(task: str, share: float) -> None:
    """The progress of a caller who does not ask for any."""
