"""Settings for a process that is Sunring's own, where the wait to start is most of the wait."""

import gc
import os


def prepare() -> None:
    # The matrices here are tiny, and starting a pool of threads for them takes longer than they do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage.
    gc.set_threshold(200_000)
