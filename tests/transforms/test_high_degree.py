"""Above degree 12 the working is abridged. The answers stay whole, and every line is checked."""

import pytest
import sympy as sp
from sympy import Rational

import symctl
from symctl.exact.facts import Facts, Role, assuming
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.taylor import series_about
from symctl.notation.forms.basic import hold
from symctl.signals.linear_operators import operated, starting_values
from symctl.steps.fractions.covering import Cancelled
from symctl.steps.fractions.principal_parts import same_expansion
from symctl.transforms.sampling.comparing import same_transform
from tests.support import assert_every_corruption_is_rejected

s, z, t, k = sp.symbols("s z t k")
BELOW = sp.Mul(*(s + n for n in range(2, 10))) * (s + 1) ** 2 * (s**2 + 4) ** 2
F = (s + 50) / BELOW
TEXT = str(F)


def series_at_infinity(value, x, count):
    top, bottom = (sp.Poly(part, x) for part in sp.fraction(value))
    quotient = (top * sp.Poly(x**count, x)).quo(bottom)
    return [quotient.nth(count - n) for n in range(count + 1)]


@pytest.mark.parametrize("method", ["cover-up", "coefficients"])
def test_partial_fractions(method):
    solution = symctl.partial_fractions(TEXT, method=method)
    assert all(solution.result["expansion"].subs(s, n) == F.subs(s, n) for n in range(15))
    assert solution.text(detail="full").count("(s + 8)(s + 9)") <= 4
    assert_every_corruption_is_rejected(solution._derivation)


@pytest.mark.parametrize("method", ["partial-fractions", "residues"])
def test_inverse_laplace(method):
    f = symctl.inverse_laplace(TEXT, method=method).result["f"]
    assert f.coeff(sp.exp(-9 * t)) == ((s + 9) * F).subs(s, -9)
    assert sp.expand(f.subs(t, 0)) == 0


@pytest.mark.parametrize("method", ["partial-fractions", "residues"])
def test_inverse_z(method):
    X = z**12 / BELOW.subs(s, z)
    x = symctl.inverse_z(str(X), method=method).result["x"]
    assert [x.subs(k, n) for n in range(6)] == series_at_infinity(X, z, 5)


@pytest.mark.parametrize("method", ["limit", "laurent"])
def test_residues(method):
    found = symctl.residue(TEXT, method=method).result
    residues = dict(zip(found["poles"], found["residues"], strict=True))
    assert residues[-1] == ((s + 1) ** 2 * F).diff(s).subs(s, -1)
    assert sp.expand(sum(residues.values())) == 0


def test_sampled_transform_stays_a_sum_and_the_hold_cancels_its_pole():
    G = 1 / sp.Mul(*(s + n for n in range(1, 14)))
    solution = symctl.sampled_z(str(G), T="1", hold="zoh")
    Gz = solution.result["Gz"]
    assert len(Gz.args) == 14
    assert Gz.subs(z, 1) == G.subs(s, 0)
    assert "|z| > e⁻¹" in solution.text()


@pytest.mark.parametrize("method", ["laplace", "classical"])
def test_ode(method):
    initial = ", ".join(f"y^{{({n})}}(0) = 0" for n in range(1, 13))
    equation = "y^{(13)} + 2y^{(12)} + y^{(11)} = 0"
    solution = symctl.ode(equation, initial="y(0) = 3, " + initial[:-1] + "1", method=method)
    y = solution.result["solution"]
    assert [y.diff(t, n).subs(t, 0) for n in (0, 1, 11, 12)] == [3, 0, 0, 1]


@pytest.mark.parametrize("method", ["z-transform", "classical"])
def test_difference_equation(method):
    P = sp.Poly(sp.Mul(*(z - n for n in range(2, 11))) * (z**2 + 1) ** 2, z)
    equation = " + ".join(f"({c})*y(k + {n})" for (n,), c in P.terms()) + " = 1"
    initial = ", ".join(f"y({n}) = {n}" for n in range(13))
    y = symctl.difference_equation(equation, initial=initial, method=method).result["solution"]
    samples = [y.subs(k, n) for n in range(14)]
    assert samples[:13] == list(range(13))
    assert sum(c * samples[n] for (n,), c in P.terms()) == 1


def test_the_roots_of_several_cubics_are_added_apart():
    solution = symctl.partial_fractions("1/((s^3 + s + 1)(s^3 + 2s + 1)(s^3 + 3s + 1))")
    with assuming(solution._derivation.facts):
        expansion = solution._derivation.values["expansion"]
        whole = 1 / ((s**3 + s + 1) * (s**3 + 2 * s + 1) * (s**3 + 3 * s + 1))
        same = same_expansion(expansion, s)
        assert same.holds(whole, expansion)
        assert not same.holds(whole + 1 / (s**3 + s + 1), expansion)


def test_a_cover_is_evaluated_from_the_function():
    def covered(power, order=0):
        return Cancelled(hold(F), hold(s + 1), power, s, sp.Integer(-1), order).value

    with assuming(Facts()):
        assert covered(2, 1) == ((s + 1) ** 2 * F).diff(s).subs(s, -1)
        assert covered(3) == 0
        with pytest.raises(ZeroDivisionError):
            covered(1)
        line, square = Polynomial.of(s, s), Polynomial.of((s - 1) ** 2 * (s + 1), s)
        assert series_about(line, square, sp.S.One, 2) == (-2, [Rational(1, 2), Rational(1, 4)])


def test_modes_agree_with_shifting_and_differentiating():
    facts = Facts()
    facts.declare(k, Role.INDEX)
    facts.declare(t, Role.TIME)
    x, f = k**2 * 3**k + 5, t**2 * sp.exp(-2 * t) + t
    weights = [sp.Integer(n) for n in (2, 0, -7)]
    with assuming(facts):
        assert sp.expand(operated(weights, x, k) - 2 * x.subs(k, k + 2) + 7 * x) == 0
        assert sp.expand(operated(weights, f, t) - 2 * f.diff(t, 2) + 7 * f) == 0
        assert starting_values(x, k, 3) == [5, 8, 41]
        assert starting_values(f, t, 4) == [0, 1, 2, -12]


def test_one_wrong_pole_among_many_is_noticed():
    terms = [z / (z - sp.exp(-n)) for n in range(1, 15)]
    split = [1 + sp.exp(-n) / (z - sp.exp(-n)) for n in range(1, 15)]
    with assuming(Facts()):
        assert not same_transform(z).holds(sp.Add(*terms), sp.Add(*split[1:], 2 * terms[0]))
