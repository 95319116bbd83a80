"""Planetary transmissions: `load` a design, `solve` it, and read the results as DataFrames.

These names are the whole public interface. The packages `converters` and `xladdin` are private.
"""

from converters.api import Design, Results, load, solve
from xladdin import __version__
from xladdin.model.problems import InputError

__all__ = ["Design", "InputError", "Results", "__version__", "load", "solve"]
