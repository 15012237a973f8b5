"""From linear equations of any order to first-order equations in the states."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import ImmutableMatrix as Matrix
from sympy import S

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.matrices.inverses.choice import find_inverse
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.systems.modelling.layout import Layout, choose_layout
from symctl.systems.modelling.linearising import LinearModel
from symctl.systems.modelling.model import Row, SignalTerm, combined, shifted, state
from symctl.systems.realising.coordinates import change_coordinates
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class StateModel:
    matrices: Mapping[str, Matrix]
    """A, B, C and D."""
    states: tuple[Row, ...]
    """What each state is, in the signals of the equations."""
    names: tuple[str, ...]


def assemble(t: Tracer, model: LinearModel) -> StateModel:
    return _Assembly(t, model, choose_layout(model)).run()


def _stem(names: Sequence[str]) -> str:
    return names[0].rstrip("0123456789")


class _Assembly:
    def __init__(self, t: Tracer, model: LinearModel, layout: Layout) -> None:
        self.t, self.model, self.layout, self.clock = t, model, layout, model.clock
        self.kept = layout.kept
        self.solved: dict[SignalTerm, Row] = {}

    def run(self) -> StateModel:
        self._solve_for_highest()
        natural = tuple({term: S.One} for term in self.kept)
        rates = [self._reduced({term.later(): S.One}) for term in self.kept]
        outputs = [self._reduced(row) for row in self.model.outputs]
        order = self._input_order([*rates, *outputs])
        own = self.model.states in (None, natural)
        names = self._names("x") if own and not order else self._names("v", "w", "q")
        self._show_rates(names, rates, outputs)
        if order:
            found = self._absorb(rates, outputs, order, names, self._names("x" if own else "w"))
        else:
            parts = [m for rows in (rates, outputs) for m in (self._of(rows), self._of(rows, 0))]
            found = StateModel(dict(zip("ABCD", parts, strict=True)), natural, names)
            self.t.say("Read off the coefficients, one row for each equation.")
            claims = [self._read_off(rows) for rows in (rates, outputs)]
            for n, (name, matrix) in enumerate(found.matrices.items()):
                self.t.let(name, matrix, by=claims[n // 2])
        return found if self.model.states in (None, found.states) else self._rebase(found)

    def _reduced(self, row: Row) -> Row:
        """The row in the kept terms and the inputs, by the equations."""
        tops = {term.name: term for term in self.layout.highest}
        parts = []
        for term, c in row.items():
            top = tops.get(term.name)
            if top is None or term.order < top.order:
                parts.append((c, {term: S.One}))
            else:
                parts.append((c, self._reduced(shifted(self.solved[top], term.order - top.order))))
        return self._in_order(combined(parts))

    def _in_order(self, row: Row) -> Row:
        inputs = sorted((x for x in row if x not in self.kept), key=lambda x: (-x.order, x.name))
        return {term: row[term] for term in (*self.kept, *inputs) if term in row}

    def _input_order(self, rows: Sequence[Row]) -> int:
        return max([0, *(x.order for row in rows for x in row if x.name in self.model.inputs)])

    def _terms(self, order: int | None) -> Sequence[SignalTerm]:
        """The kept terms, or else the inputs at this order."""
        return self.kept if order is None else [SignalTerm(u, order) for u in self.model.inputs]

    def _of(self, rows: Sequence[Row], order: int | None = None) -> Matrix:
        return Matrix([[row.get(term, 0) for term in self._terms(order)] for row in rows])

    def _read_off(self, rows: Sequence[Row], orders: int = 1) -> Claim:
        """That the matrices of coefficients, times their signals, give the rows back."""
        products = (
            hold(self._of(rows, order)) * Matrix([term.symbol for term in self._terms(order)])
            for order in (None, *range(orders))
        )
        return self.t.claim([add(products), array([[self.clock.sum(row)] for row in rows])])

    def _names(self, *stems: str) -> tuple[str, ...]:
        if all(term.order == 0 for term in self.kept) and stems == ("x",):
            own = tuple(term.name for term in self.kept)
            if self.model.states in (None, tuple({term: S.One} for term in self.kept)):
                if not self._input_order(self.layout.equations):
                    return own
        numbers, names = range(1, len(self.kept) + 1), self.t.names
        choices = [s for s in (*stems, "xi", "eta", "zeta") if s == "x" or names.is_free(s)]
        stem = names.stem(choices, [str(n) for n in numbers])
        return tuple(names.numbered(stem) for _ in numbers)

    def _solve_for_highest(self) -> None:
        t, clock, layout = self.t, self.clock, self.layout
        tops, M = layout.highest, layout.leading
        rests = [
            self._in_order({x: -c for x, c in row.items() if x not in tops})
            for row in layout.equations
        ]
        require_nonzero(linear.determinant(M))
        inverse = linear.inverse(M)
        for n, top in enumerate(tops):
            self.solved[top] = self._in_order(combined(zip(inverse[n, :], rests, strict=True)))
        plain = all(sum(c != 0 for c in M[n, :]) == 1 for n in range(M.rows))
        first_order = all(top.order <= 1 for top in tops) and set(M) <= {0, 1}
        if plain and first_order and layout.equations == self.model.equations:
            return
        what = "latest sample" if clock.discrete else "highest derivative"
        t.step("model.solve", f"Solve for the {what}{'s' * (len(tops) > 1)}.")
        if layout.equations != self.model.equations:
            t.say("First advance the index until no sample is earlier than {k}.", k=clock.variable)
        values = {top: Label(clock.written(top), clock.sum(self.solved[top])) for top in tops}
        if plain:
            for row, rest in zip(layout.equations, rests, strict=True):
                top = next(term for term in tops if term in row)
                solves = t.claim([clock.sum({top: row[top]}, values), clock.sum(rest)])
                if row[top] != 1:
                    t.show(solves)
                t.show(t.definition(values[top], by=solves))
            return
        t.say("They are coupled, so write the equations with a matrix.")
        leading = label(t.names.first_free("M", "W", "F"), M)
        column, right = (
            array([[values[top]] for top in tops]),
            array([[clock.sum(r)] for r in rests]),
        )
        t.show(solves := t.claim([hold(M) * column, right]))
        t.say("Call that matrix {M}, and multiply by its inverse.", M=leading)
        with t.substeps(routine=True):
            found = find_inverse(t, leading)
        t.equal(found, found.content)
        for top in tops:
            t.show(t.definition(values[top], by=solves))

    def _signal(self, name: str, order: int = 0) -> Form:
        return self.clock.written(SignalTerm(name, order))

    def _show_rates(self, names: Sequence[str], rates: list[Row], outputs: list[Row]) -> None:
        t, clock = self.t, self.clock
        t.step("model.states", "Write first-order equations.")
        forms = {
            term: Label(self._signal(name), hold(term.symbol))
            for name, term in zip(names, self.kept, strict=True)
        }
        if list(names) == [term.name for term in self.kept]:
            text = "The state is {x}." if len(names) == 1 else "The states are {x}, in that order."
            t.say(text, x=list(forms.values()))
        else:
            t.say(
                "Take {what} as the states: {these}. Then",
                what="the earlier samples"
                if clock.discrete
                else "the unknowns and their lower derivatives",
                these=[Chain((form, clock.written(x)), ("=",)) for x, form in forms.items()],
            )
        for name, rate in zip(names, rates, strict=True):
            state(t, self._signal(name, 1), clock.sum(rate, forms))
        t.say("The output is" if len(outputs) == 1 else "The outputs are")
        for typed, row in zip(self.model.outputs, outputs, strict=True):
            left, right = clock.sum(typed), clock.sum(row, forms)
            if left.layout(t.style) == right.layout(t.style):
                left = self._signal(
                    t.names.numbered("y") if len(outputs) > 1 else t.names.first_free("y")
                )
            state(t, left, right)

    def _absorb(
        self,
        rates: list[Row],
        outputs: list[Row],
        order: int,
        old: tuple[str, ...],
        names: tuple[str, ...],
    ) -> StateModel:
        """Move the derivatives of the input into the states, the highest first."""
        t, clock = self.t, self.clock
        A, C = label("A", self._of(rates)), label("C", self._of(outputs))
        Bs = [label(f"B{j}", self._of(rates, j)) for j in range(order + 1)]
        t.step(
            "model.absorb",
            f"Remove the {clock.change}s of the input.",
            "A state equation may hold the input but not its {change}s. Let $B_j$ hold the "
            "coefficients of the input's {change} of order $j$ in the equations above.",
            change=clock.change,
        )
        of_rates, of_outputs = (self._read_off(rows, order + 1) for rows in (rates, outputs))
        for matrix in (A, C, *Bs):
            t.let(matrix.name, matrix.value, by=of_outputs if matrix is C else of_rates)
        parts = [formula(f"N{j}") * self._signal("u", j) for j in range(order)]
        t.say(
            "With $u$ for the input, take ${new} = {old}$ as the state vector. Then the term in "
            "$N_j$ cancels the {change} of order $j + 1$, and adds $A N_j$ to $B_j$. So work down "
            "from the highest order.",
            new=self._signal(_stem(names)),
            old=add([self._signal(_stem(old)), *(-part for part in parts)]),
            change=clock.change,
        )
        Ns: list[Label] = []
        for j in range(order, -1, -1):
            form = Bs[j] + A * Ns[0] if Ns else Bs[j]
            sides = [form, form.filled()] if Ns else [form]
            Ns.insert(0, t.let(f"N{j - 1}" if j else "B", *sides, tidy(form.value)))
        B, *Ns = Ns
        self._require_proper(outputs, C.value, [N.value for N in Ns])
        t.say("The output equation gains the part that was taken out.")
        direct = self._of(outputs, 0)
        form = C * Ns[0] if direct.is_zero_matrix else direct + C * Ns[0]
        D = t.let("D", form, form.filled(), tidy(form.value))
        states = tuple(
            {term: S.One}
            | {
                SignalTerm(name, j): -N.value[n, i]
                for j, N in reversed(list(enumerate(Ns)))
                for i, name in enumerate(self.model.inputs)
                if N.value[n, i] != 0
            }
            for n, term in enumerate(self.kept)
        )
        t.say("These matrices belong to the states")
        for name, row in zip(names, states, strict=True):
            t.let(self._signal(name), clock.sum(row))
        return StateModel({"A": A.value, "B": B.value, "C": C.value, "D": D.value}, states, names)

    def _require_proper(self, outputs: list[Row], C: Matrix, Ns: list[Matrix]) -> None:
        for j in range(1, len(Ns) + 1):
            left = self._of(outputs, j) + (C * Ns[j] if j < len(Ns) else 0 * self._of(outputs, j))
            if not tidy(left).is_zero_matrix:
                raise InputError(
                    f"the model is improper: an output follows "
                    f"{'a future value' if self.clock.discrete else 'a derivative'} of an input, "
                    "which no state-space model can do"
                )

    def _rebase(self, found: StateModel) -> StateModel:
        """Change to the states that were asked for."""
        t, clock, wanted = self.t, self.clock, self.model.states or ()
        rows = [self._reduced(row) for row in wanted]
        P = self._of(rows)
        if linear.rank(P) < P.rows:
            raise InputError("the states are not independent: one follows from the others")
        for n, row in enumerate(rows):
            if combined([(S.NegativeOne, row), *zip(P[n, :], found.states, strict=True)]):
                example = ", ".join(map(clock.text, found.states))
                raise InputError(
                    f"with these states an input's {clock.change} stays in the state equation; "
                    f"leave states out, or use {example}"
                )
        names = self._names("x")
        t.step("model.rebase", "Change to the states asked for.", "In the states so far, they are")
        old = array(
            [
                [Label(self._signal(n), clock.sum(r))]
                for n, r in zip(found.names, found.states, strict=True)
            ]
        )
        terms = {term for row in wanted for term in row}
        known = {x: Label(clock.written(x), clock.sum(self._reduced({x: S.One}))) for x in terms}
        t.equal(array([[clock.sum(row, known)] for row in wanted]), hold(P) * old)
        forward = label(t.names.first_free("P", "R", "W"), P)
        t.say("Call that matrix {P}. The matrices with a hat are those of the answer.", P=forward)
        with t.substeps(routine=True):
            back = find_inverse(t, forward)
        t.equal(back, back.content)
        before = {name: label(name, found.matrices[name]) for name in "ABC"}
        after = change_coordinates(t, before, back, forward)
        return replace(found, matrices={**found.matrices, **after}, states=wanted, names=names)
