"""Turn a command's ``--option NAME=VALUE`` into the keyword arguments of a function."""

import contextlib
import inspect
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

_TEXT = {"str", "Literal", "Path", "PathLike"}


def _typed(parameter: inspect.Parameter, text: str) -> Any:
    """Read a value as the type that the parameter's annotation or its default names."""
    kinds = {*re.findall(r"\w+", str(parameter.annotation)), type(parameter.default).__name__}
    if "bool" in kinds:
        if text.lower() not in ("true", "false"):
            raise ValueError(f"--option {parameter.name} must be true or false, got {text!r}")
        return text.lower() == "true"
    numbers = [kind for kind in (int, float) if kind.__name__ in kinds]
    for kind in numbers:
        with contextlib.suppress(ValueError):
            return kind(text)
    if numbers and not kinds & _TEXT:
        wanted = "a number" if float in numbers else "a whole number"
        raise ValueError(f"--option {parameter.name} must be {wanted}, got {text!r}")
    return text


def _settable(
    function: Callable[..., Any], reserved: Collection[str]
) -> dict[str, inspect.Parameter]:
    return {
        name: parameter
        for name, parameter in inspect.signature(function).parameters.items()
        if name not in reserved and isinstance(parameter.default, str | int | float | None)
    }


def read_options(
    pairs: Iterable[str], functions: Sequence[Callable[..., Any]], *, reserved: Collection[str] = ()
) -> list[dict[str, Any]]:
    """Return keyword arguments for each function. An option goes to all that have it.

    The options are the parameters with a plain default, but for the ``reserved`` ones.
    """
    offered = [_settable(function, reserved) for function in functions]
    known = sorted({name for parameters in offered for name in parameters})
    options: list[dict[str, Any]] = [{} for _ in functions]
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals or name not in known:
            names = ", ".join(known) or "none"
            raise ValueError(f"--option must be NAME=VALUE (names: {names}), got {pair!r}")
        for chosen, parameters in zip(options, offered, strict=True):
            if name in parameters:
                chosen[name] = _typed(parameters[name], text)
    return options
