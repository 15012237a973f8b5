"""Reading the inputs of one problem, each in the light of the others."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from sympy import Symbol

from symctl.errors import InputError
from symctl.exact.facts import Facts, Role
from symctl.inputs.dynamics import Dynamics, polynomials, read_dynamics
from symctl.inputs.frequency_form import frequency_variable, read_in_frequency
from symctl.inputs.kinds.basic import ROLES, Choice, Kind, Matrix, Scalar
from symctl.inputs.kinds.equations import Equations, InitialValues
from symctl.inputs.letter_runs import with_parts
from symctl.inputs.operation import Operation
from symctl.inputs.preparing import IN_SIGNALS, Prepared, other_input
from symctl.inputs.variables import (
    names_written,
    survey_equations,
    variables_of,
    with_declared_names,
)
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Letter, over
from symctl.notation.parse.unit_matrix import with_identity
from symctl.notation.text.context import Context
from symctl.problem import about
from symctl.trace.tracer import Given


class InputReader:
    def __init__(
        self, operation: Operation, prepared: Prepared, listed: set[str], context: Context
    ) -> None:
        self.operation, self.prepared, self.listed = operation, prepared, listed
        self.raws, self.context, self.facts = prepared.raws, context, Facts()
        self.variables: dict[str, str] = {}
        self.equations: dict[str, Dynamics] = {}
        self._unknowns: frozenset[str] = frozenset()
        self._in_frequency: set[str] = set()

    def survey(self, settings: list[Any], valued: Collection[str]) -> None:
        """Find the variables, the unknown signals, and the names that stand alone."""
        operation, context, kinds = self.operation, self.context, self.operation.inputs
        if str(self.raws.get("T")).strip() == "Ts":
            context = replace(context, whole=context.whole | {"Ts"})
        shared, self._unknowns = survey_equations(self.raws, operation, context, self.listed)
        fixed = self._transform_variables(context)
        raws = {name: raw for name, raw in self.raws.items() if name not in fixed}
        headings = self.prepared.headings
        found = variables_of(raws, operation, context, self.listed, shared, headings) | fixed
        self.variables = {name: found[name] for name in kinds if name in found}
        context = replace(context, variables=tuple(dict.fromkeys(self.variables.values())))
        context = with_declared_names(self.raws, operation, context)
        formulas = [raw for name, raw in self.raws.items() if not isinstance(kinds[name], Choice)]
        whole = context.whole | {name for name in self._unknowns if len(name) > 1}
        parts = with_parts([*formulas, *settings], valued, replace(context, whole=whole)).parts
        self.context = replace(
            context, parts=parts | {"T"} if isinstance(kinds.get("T"), Scalar) else parts
        )
        for name, variable in self.variables.items():
            role = ROLES.get(variable, Role.TIME) if kinds[name].is_signal else Role.VARIABLE
            self.facts.declare(Symbol(variable), role)

    def _transform_variables(self, context: Context) -> dict[str, str]:
        """s or z, for each transfer function that is written in neither."""
        found = {}
        for name, raw in self.raws.items():
            if name in self.prepared.equations:
                time = IN_SIGNALS.survey(raw, context, self.listed)[0]
                found[name] = "s" if time in ("t", "s") else "z"
            elif name in ("G", "H") and (x := frequency_variable(raw, context)):
                found[name] = x
                self._in_frequency.add(name)
        for name, x in found.items():
            if x not in (allowed := self.operation.inputs[name].variables):
                with about(name):
                    raise InputError(f"it is a system in {x}, but one in {allowed[0]} is needed")
        return found

    def take_values(self, values: Mapping[str, Form]) -> None:
        self.context = replace(
            self.context, values=values, functions=self._unknowns - values.keys()
        )

    def givens(self) -> dict[str, Given]:
        found: dict[str, Given] = {}
        for name, raw in self.raws.items():
            with about(name):
                try:
                    found[name] = self._given(name, raw, found)
                except InputError as error:
                    cause, newline, excerpt = str(error).partition("\n")
                    hint = other_input(name, raw, self.operation, self.raws)
                    error.args = (cause + hint + newline + excerpt,)
                    raise
        return found

    def _given(self, name: str, raw: Any, before: Mapping[str, Given]) -> Given:
        kind, variable, context = (
            self.operation.inputs[name],
            self.variables.get(name),
            self.context,
        )
        symbol = Symbol(variable) if variable else None
        if name in self.prepared.equations:
            return self._from_equation(name, raw, kind)
        if not isinstance(kind, (Equations, InitialValues)) and kind.is_signal:
            context = replace(context, functions=frozenset())  # so that u(k) is a step again
        if variable:
            context = replace(
                context, variables=(variable, *context.variables), signal=kind.is_signal
            )
        if name == "input" and kind.is_signal:
            self._refuse_feedback(raw, context)
        form = None
        if name in self._in_frequency:
            form = read_in_frequency(raw, symbol, context)
        elif isinstance(kind, Matrix) and isinstance(raw, str):
            form = self._with_identity(raw, kind, context, before)
        form = form or kind.take(raw, context)
        return Given(form, kind.convert(form, symbol), symbol)

    def _from_equation(self, name: str, raw: str, kind: Kind) -> Given:
        time, signals = IN_SIGNALS.survey(raw, self.context, {*self.listed, *self.context.values})
        context = replace(self.context, variables=(time,), functions=signals, signal=time in ROLES)
        chains = IN_SIGNALS.convert(IN_SIGNALS.take(raw, context), None)
        dynamics = self.equations[name] = read_dynamics(chains, Symbol(time))
        form = over(*polynomials(dynamics))
        return Given(form, kind.convert(form, dynamics.x), dynamics.x, chains[0])

    def _refuse_feedback(self, raw: Any, context: Context) -> None:
        """An input that holds the response closes a loop, and is no signal that can be put in."""
        unknowns = (self.context.functions - {"u", "r"}) or self.operation.results.keys()
        written = names_written(raw, context) - context.whole - context.values.keys()
        if held := sorted(written & unknowns):
            raise InputError(
                f"it holds the unknown {held[0]}, but an input is a function of "
                f"{context.variables[0]} alone; write the feedback into the system itself"
            )

    def _with_identity(
        self, raw: str, kind: Matrix, context: Context, before: Mapping[str, Given]
    ) -> Form | None:
        if "I" not in raw:
            return None
        values = {name: given.value for name, given in before.items()}
        sizes = [value.rows for value in values.values() if is_matrix(value)]
        try:
            size = kind.size(values) if kind.size else next(iter(sizes), None)
        except KeyError:  # the matrix that gives the size is missing
            size = None
        is_parameter = any(Letter("I", Symbol("I")) in g.form.walk() for g in before.values())
        return None if is_parameter and size == 1 else with_identity(raw, context, size)
