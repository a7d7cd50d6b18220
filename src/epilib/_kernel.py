"""Compile with numba, and cache the machine code only for the source that it came from."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from epilib._fingerprint import code_fingerprint

F = TypeVar("F", bound=Callable[..., Any])


def kernel(*, allocates: bool = True, **options: Any) -> Callable[[F], F]:
    """Decorate as ``njit(cache=True, nogil=True, **options)`` does, but never serve stale code.

    Numba builds the functions and constants of other files into a kernel, yet watches only the
    kernel's own file. So the cache is named after all the code that the module imports, and is
    not used when that cannot be told.

    A kernel that neither makes nor returns an array may say so. Its views of arrays then count no
    references, which takes an atomic operation each.
    """
    if not allocates:
        options["_nrt"] = False

    def decorate(function: F) -> F:
        compiled = njit(nogil=True, **options)(function)
        fingerprint = code_fingerprint(function.__module__)
        if fingerprint is not None:
            name = function.__qualname__
            function.__qualname__ = f"{name}.{fingerprint[:16]}"  # numba names its files by this
            try:
                compiled.enable_caching()
            finally:
                function.__qualname__ = name
        return cast(F, compiled)

    return decorate
