"""Keeps the numeric libraries to one thread, whose idle helpers would spin on the cores of other workers."""

import os


def use_one_thread() -> None:
    """Takes effect only before NumPy and Tesseract are loaded."""
    os.environ.update(dict.fromkeys(("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
