"""Turning the systems in a problem into the plain inputs that its operation declares."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from sympy import Symbol

from symctl import catalogue
from symctl.errors import InputError, UnsupportedError
from symctl.inputs.kinds.basic import Kind, Scalar
from symctl.inputs.operation import Operation
from symctl.inputs.systems.algebra import as_transfer
from symctl.inputs.systems.libraries import is_system, model_of
from symctl.inputs.systems.values import (
    Model,
    SampleTime,
    StateModel,
    common_time,
    describe_time,
    from_coefficients,
    sample_time,
    variable_for,
)
from symctl.notation.text.context import Context
from symctl.problem import about

MATRICES = ("A", "B", "C", "D")


def takes_state_space(operation: Operation) -> bool:
    """In the other families, a matrix called A need not belong to a system."""
    family = catalogue.families().get(operation.name)
    return "A" in operation.inputs and family in ("systems", "design")


def supply(
    found: Mapping[str, Any], operation: Operation, context: Context
) -> tuple[dict[str, Any], list[Symbol]]:
    """The entries with every system written out, and the symbols that those systems hold."""
    supplier = _Supplier(dict(found), operation)
    supplier.read_coefficients(context)
    for name, raw in found.items():
        if name in operation.inputs:
            with about(name):
                supplier.write_out(name, raw)
    supplier.carry_time()
    return supplier.entries, supplier.symbols


class _Supplier:
    def __init__(self, entries: dict[str, Any], operation: Operation) -> None:
        self.entries, self.operation = entries, operation
        self.models: list[Model] = []

    @property
    def symbols(self) -> list[Symbol]:
        """The user's own come last, to take the place of plain ones of the same name."""
        values = [v for model in self.models for v in (*model.parts, model.dt)]
        plain = {x for value in values for x in getattr(value, "free_symbols", ())}
        own = {x for model in self.models for x in model.spelling.symbols}
        return [*plain, *own]

    def read_coefficients(self, context: Context) -> None:
        num, den, dt = (self.entries.pop(key, None) for key in ("num", "den", "dt"))
        if num is None and den is None and dt is None:
            return
        name, kind = next(iter(self.operation.inputs.items()))
        if num is None and den is None:
            raise InputError(f"dt goes with num and den; {name} is discrete if it is written in z")
        if self.entries.get(name) is not None:
            raise InputError(f"give either {name}, or num and den, not both")
        if num is None or den is None:
            raise InputError(f"num and den go together; give {'num' if num is None else 'den'} too")
        if dt is None and ("s" not in kind.variables or self._stated_time() == "discrete"):
            dt = True
        model = from_coefficients(num, den, dt, context)
        with about(name):
            self.entries[name] = self._formula(model, kind)

    def write_out(self, name: str, raw: Any) -> None:
        kind = self.operation.inputs[name]
        if isinstance(raw, (list, tuple)) and any(map(is_system, raw)):
            self.entries[name] = [
                self._formula(model_of(item), kind) if is_system(item) else item for item in raw
            ]
        elif is_system(raw):
            model = model_of(raw)
            whole = name in ("G", "A") and takes_state_space(self.operation)
            if whole and isinstance(model, StateModel) and not model.is_static:
                self._spread(name, model)
            elif whole and "G" not in self.operation.inputs:
                raise InputError(
                    "a system with states is needed here, and the answer depends on which they "
                    "are; choose them with tf-to-ss, or with symctl.StateSpace(G)"
                )
            elif whole and name == "A":
                raise InputError("a transfer function is given as G")
            else:
                self.entries[name] = self._formula(model, kind)

    def _formula(self, model: Model, kind: Kind) -> str:
        if not {"s", "z"} & set(kind.variables):
            raise InputError(f"a {kind.noun} is needed here, not a whole system")
        G = as_transfer(model)
        if not G.is_static and variable_for(G.dt).name not in kind.variables:
            raise self._wrong_time(G.dt)
        self.models.append(G)
        return G.text

    def _spread(self, key: str, model: StateModel) -> None:
        inputs, use = self.operation.inputs, self.operation.system
        # An operation that takes a period but no `time` samples a continuous system.
        samples = self._takes_period and "time" not in inputs
        if (model.dt is None and use.discrete) or (model.dt is not None and samples):
            raise self._wrong_time(model.dt)
        if use.strictly_proper and not model.D.is_zero_matrix:
            raise UnsupportedError(f"{self.operation.name} needs a system whose D is zero")
        del self.entries[key]
        chosen = [name for name in use.either if name in self.entries]
        left_out = use.either if chosen else use.either[1:]
        for name, matrix in zip(MATRICES, model.parts, strict=True):
            if name not in inputs or name in left_out:
                continue
            if name in self.entries:
                raise InputError(f"the system has its own {name}, so {name} is given twice")
            if name != "D" or not matrix.is_zero_matrix:
                self.entries[name] = [list(map(model.spelling.text, r)) for r in matrix.tolist()]
        self.models.append(model)

    def _wrong_time(self, dt: SampleTime) -> InputError:
        wanted = "discrete" if dt is None else "continuous"
        return InputError(f"the system {describe_time(dt)}, but a {wanted} one is needed here")

    @property
    def _takes_period(self) -> bool:
        return isinstance(self.operation.inputs.get("T"), Scalar)

    def _stated_time(self) -> str | None:
        if self.entries.get("time") is None:
            return None
        with about("time"):
            return str(self.operation.inputs["time"].read(self.entries["time"], Context()).value)

    def carry_time(self) -> None:
        periods = [model.dt for model in self.models if model.dt is not None]
        dt = reduce(common_time, periods) if periods else None
        if "time" in self.operation.inputs and (
            periods or not all(m.is_static for m in self.models)
        ):
            time = "discrete" if periods else "continuous"
            if (stated := self._stated_time()) not in (None, time):
                raise InputError(f"the system {describe_time(dt)}, but time is {stated}")
            self.entries["time"] = time
        if not self._takes_period or dt is None or dt is True:
            return
        if self.entries.get("T") is None:
            self.entries["T"] = self.models[0].spelling.text(dt)
            return
        try:
            common_time(dt, sample_time(self.entries["T"]))
        except InputError:
            raise InputError(
                f"the system {describe_time(dt)}, but T is {self.entries['T']}; "
                "unequal sample times cannot be mixed"
            ) from None
