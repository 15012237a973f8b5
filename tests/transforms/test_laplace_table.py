"""Each row of the Laplace table against the defining integral, which is taken numerically."""

import pytest
import sympy as sp
from scipy.integrate import quad

from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.transforms.laplace import table

t, s, a, b, n, omega, tau = sp.symbols("t s a b n omega tau")


def integral(signal, point, start=0):
    function = sp.lambdify(t, signal * sp.exp(-point * t), "math")
    return quad(function, start, start + 60, epsabs=1e-12, epsrel=1e-12, limit=200)[0]


@pytest.mark.parametrize("pair", table.PAIRS[1:], ids=lambda pair: pair.signal_text)
def test_pair_follows_from_the_integral(pair):
    for point, numbers in ((3, (0.7, 1.9, 3, 1.3)), (4.5, (-0.4, 0.2, 0, 2.1))):
        values = dict(zip((a, b, n, omega), numbers, strict=True))
        expected = integral(pair.signal().value.subs(values), point)
        assert float(pair.transform().value.subs(values | {s: point})) == pytest.approx(expected)


def test_impulse_is_the_limit_of_narrow_pulses():
    width = sp.Symbol("w", positive=True)
    pulse = sp.integrate(sp.exp(-3 * t) / width, (t, 0, width))
    assert sp.limit(pulse, width, 0) == table.IMPULSE.transform().value


# A signal and its transform, with which each theorem is tried. The keys are the rows as printed.
f, F = sp.exp(-t) + 1, 1 / (s + 1) + 1 / s
at_tau = f.subs(t, tau)
INSTANCES = {
    "af(t) + bg(t) ↔ aF(s) + bG(s)": (2 * f + 3 * t, 2 * F + 3 / s**2),
    "f(t - τ)u(t - τ) ↔ e^(-τs) F(s)": (f.subs(t, t - 2), sp.exp(-2 * s) * F, 2),
    "e^(-at) f(t) ↔ F(s + a)": (sp.exp(-2 * t) * f, F.subs(s, s + 2)),
    "f(t/a) ↔ aF(as)": (f.subs(t, t / 2), 2 * F.subs(s, 2 * s)),
    "tⁿf(t) ↔ (-1)ⁿF⁽ⁿ⁾(s)": (t**3 * f, -F.diff(s, 3)),
    "f'(t) ↔ sF(s) - f(0⁻)": (f.diff(t), s * F - 2),
    "f''(t) ↔ s²F(s) - sf(0⁻) - f'(0⁻)": (f.diff(t, 2), s**2 * F - 2 * s + 1),
    "∫₀^t f(τ) dτ ↔ F(s)/s": (sp.integrate(at_tau, (tau, 0, t)), F / s),
    "∫₀^t f(τ)g(t - τ) dτ ↔ F(s)G(s)": (sp.integrate(at_tau * (t - tau), (tau, 0, t)), F / s**2),
}
LIMITS = {
    "δ⁽ⁿ⁾(t) ↔ sⁿ": (-sp.exp(-s * t).diff(t, 3).subs(t, 0), s**3),
    "f(0⁺) = lim_(s→∞) sF(s)": (f.subs(t, 0), sp.limit(s * F, s, sp.oo)),
    "lim_(t→∞) f(t) = lim_(s→0) sF(s)": (sp.limit(f, t, sp.oo), sp.limit(s * F, s, 0)),
}


@pytest.mark.parametrize("theorem", table.THEOREMS, ids=lambda theorem: theorem.name)
def test_theorem_holds_for_a_signal(theorem):
    printed = to_line(theorem.statement().layout(Style()))
    if printed in LIMITS:
        assert LIMITS[printed][0] == LIMITS[printed][1]
    else:
        signal, transform, *start = INSTANCES[printed]
        assert float(transform.subs(s, 3)) == pytest.approx(integral(signal, 3, *start))


def test_every_row_is_printed():
    assert [len(part.rows) for part in table.sections()] == [len(table.PAIRS), len(table.THEOREMS)]
