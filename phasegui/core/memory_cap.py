"""Living within a cap on the process's address space, as `ulimit -v` and batch queues set one.

polars ends the process when an allocation fails, so running out cannot be caught and must be foreseen.
"""

import ctypes
import math
import platform
import sys

_M_ARENA_MAX = -8  # from glibc's malloc.h


def cap_bytes() -> float:
    """Infinity if there is none."""
    if sys.platform != "linux":
        return math.inf
    import resource

    soft_limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return math.inf if soft_limit == resource.RLIM_INFINITY else soft_limit


def share_one_heap_if_capped() -> None:
    """glibc reserves 64 MB of addresses for each thread's own heap, which would use up a third of a cap of 2 GB."""
    if cap_bytes() < math.inf and platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
