"""Names as people type them: any case, stray spaces, and letters that only look alike."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

HOUSING = "0"

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
# Greek is matched before upper-casing, so that η and ν stay apart from h and n.
_GREEK = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοκ−–—‐", "ABEZHIKMNOPTYXok----")
_CYRILLIC = str.maketrans("АВЕІКМНОРСТУХФ", "ABEIKMHOPCTYXΦ")


def tidy(text: str) -> str:
    """Drop invisible characters and the spaces round a text, and make inner spaces plain."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """The form in which two spellings of one name are equal."""
    text = unicodedata.normalize("NFKC", tidy(name)).translate(_GREEK).upper().translate(_CYRILLIC)
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def resolve(name: str, known: Collection[str]) -> str | None:
    """The known name that `name` means: itself, or else the only one that folds to the same."""
    if name in known:
        return name
    alike = {candidate for candidate in known if fold(candidate) == fold(name)}
    return alike.pop() if len(alike) == 1 else None


def nearest(name: str, known: Iterable[str], likeness: float = 0.65) -> str | None:
    from difflib import get_close_matches

    by_fold = {fold(candidate): candidate for candidate in known if candidate != name}
    matches = get_close_matches(fold(name)[:200], by_fold, n=1, cutoff=likeness)
    return by_fold[matches[0]] if matches else None


def suggestion(name: str, known: Collection[str]) -> str:
    """The sentence that follows a complaint about an unknown name."""
    if match := nearest(name, known):
        return f' Did you mean "{match}"?'
    return f" Choose from: {', '.join(known)}." if 0 < len(known) <= 25 else ""
