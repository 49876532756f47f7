"""How much memory the process may have, and making it go further."""

import ctypes
import math
import platform
import sys

_M_ARENA_MAX = -8  # from glibc's malloc.h


def cap_bytes() -> float:
    """The cap on the address space, as `ulimit -v` and batch queues set one, or infinity.

    polars ends the process when an allocation fails, so running out cannot be caught and must be foreseen.
    """
    if sys.platform != "linux":
        return math.inf
    import resource

    soft_limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return math.inf if soft_limit == resource.RLIM_INFINITY else soft_limit


def share_one_heap() -> None:
    """glibc gives each thread a heap that reserves 64 MB of addresses, and whose free memory no other can use."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
