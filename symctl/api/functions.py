"""The Python function of each operation, made from its declaration."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from inspect import Parameter, Signature
from typing import Any

from symctl import catalogue
from symctl.api.solution import Solution
from symctl.errors import InputError, suggestion
from symctl.inputs.operation import Operation
from symctl.inputs.posing import pose
from symctl.inputs.systems.libraries import is_system
from symctl.inputs.systems.supplying import MATRICES, takes_state_space
from symctl.problem import COEFFICIENTS, SETTINGS, Problem
from symctl.solving.solve import solve


class ArgumentError(InputError, TypeError):
    """A call that does not fit the function's signature."""


@cache
def function_for(name: str) -> Callable[..., Solution]:
    operation: Operation = catalogue.load(name)
    signature = _signature(operation)

    def function(*args: Any, **kwargs: Any) -> Solution:
        for key in kwargs.keys() - signature.parameters.keys():
            hint = suggestion(key, signature.parameters)
            raise ArgumentError(f"'{key}' is not an argument of {function.__name__}; {hint}")
        try:
            arguments = _bound(operation, signature, args, kwargs)
        except TypeError as error:
            raise ArgumentError(f"{function.__name__}: {error}") from None
        problem = Problem(operation.name, {k: v for k, v in arguments.items() if v is not None})
        posed = pose(problem)
        return Solution(problem, solve(posed), posed)

    function.__name__ = function.__qualname__ = operation.name.replace("-", "_")
    function.__module__ = "symctl"
    function.__doc__ = _documentation(operation)
    vars(function)["__signature__"] = signature
    return function


def _bound(
    operation: Operation, signature: Signature, args: tuple[Any, ...], kwargs: dict[str, Any]
) -> dict[str, Any]:
    """A whole system stands for all its matrices, so in lqr(system, Q, R) the second is Q."""
    first, *others = signature.parameters.values()
    system = args[0] if args else kwargs.get(first.name)
    is_whole = is_system(system) or (first.name == "G" and system is not None)
    if is_whole and takes_state_space(operation):
        supplied = (*MATRICES, "time")
        named = [p.replace(kind=p.KEYWORD_ONLY) for p in others if p.name in supplied]
        rest = [p for p in others if p.name not in supplied]
        signature = signature.replace(parameters=[first, *rest, *named])
    # Posing finds what is still missing once the systems have given what they hold.
    supplies = (
        is_system(system) or kwargs.keys() & COEFFICIENTS or any(map(is_system, kwargs.values()))
    )
    return (signature.bind_partial if supplies else signature.bind)(*args, **kwargs).arguments


def _keywords(operation: Operation) -> dict[str, str]:
    return (COEFFICIENTS if operation.takes_coefficients else {}) | SETTINGS


def _signature(operation: Operation) -> Signature:
    """The inputs in their declared order, then the settings by keyword."""
    parameters, optional = [], False
    for name, kind in operation.inputs.items():
        optional = optional or not kind.required
        default = None if optional else Parameter.empty
        parameters.append(Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=default))
    parameters += [
        Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in _keywords(operation)
    ]
    return Signature(parameters, return_annotation=Solution)


def _documentation(operation: Operation) -> str:
    sections = {
        "Arguments": {name: kind.help for name, kind in operation.inputs.items()}
        | _keywords(operation),
        "Methods": operation.methods,
        "Results": {name: kind.help for name, kind in operation.results.items()},
    }
    return operation.description + "".join(
        f"\n\n{heading}:\n" + "\n".join(f"    {name}: {text}" for name, text in lines.items())
        for heading, lines in sections.items()
        if lines
    )
