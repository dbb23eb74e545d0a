"""Pages run in parallel as processes, so the libraries must not start threads of their own. Private."""

import os
from functools import cache


def use_one_thread() -> None:
    _limit(os.getpid())


def usable_cores() -> int:
    """A container or a batch system may allow fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _limit(process: int) -> None:
    import cv2
    from threadpoolctl import threadpool_limits

    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for the copies of it that are not loaded yet
    cv2.setNumThreads(1)
    threadpool_limits(1)
