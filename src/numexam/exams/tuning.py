"""Settings for a process that is ours alone. The library leaves its caller's process as it is."""

import atexit
import gc
import os


def tune_process() -> None:
    # Numbers keep their histories, so the collector's default of 700 spends a tenth of the time on them.
    gc.set_threshold(100_000, 10, 5)
    atexit.register(gc.freeze)  # or the last collections would take a second after a large class
    # The matrices are tiny, and the cores are taken by processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
