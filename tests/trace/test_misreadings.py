"""Text that could be taken for another problem is an input error, which names the cause."""

import pytest

import symctl

CASES = [
    # A call is never a product.
    ("laplace", "square_wave(t)", {}, "square_wave is not one of the functions"),
    ("laplace", "heavyside(t - 1)", {}, "did you mean 'Heaviside'"),
    ("laplace", "sinc(t)", {}, "sinc is not one of the functions"),
    ("laplace", "BesselJ[0, t]", {}, "BesselJ is not one of the functions"),
    ("laplace", "f(t) + 1", {}, r"f\(t\) is a call"),
    ("laplace", "u_2(t)", {}, r"one at t = c is u\(t - c\)"),
    ("laplace", "2 impulse", {}, "impulse needs an argument"),
    ("z_transform", "x[n - 1]", {}, "is a call"),
    ("margins", "C(s)/(s + 1)", {}, "give it a formula with let"),
    ("margins", "tf([1], [1 2])", {}, "num and den"),
    ("inverse_laplace", "(s + y(0))/s^2", {}, r"y\(0\) is a call"),
    # Nor is a word a parameter.
    ("laplace", "t otherwise 0", {}, "word|condition"),
    ("z_transform", "k mod 2", {}, "'mod' is a word"),
    ("frequency_response", "1/s", {"omega": "f = 50"}, "labelled f"),
    ("c2d", "1/s", {"T": "f_s = 10"}, "labelled f_s"),
    ("laplace", "sin(30 rad t)", {}, "a unit"),
    ("laplace", r"\frac{d}{dt} t^2", {}, "derivative"),
    ("hessian", "x^T Q x", {"variables": "x"}, "transpose"),
    ("ode", "y' + y = u", {"input": "1 - y"}, "holds the unknown y"),
    ("laplace", "2 L{t} + 1", {}, "sign of a transform"),
    ("laplace", r"\mathcal{L}^{-1}\{1/s\}", {}, "a problem for inverse-laplace"),
    ("c2d", "Z{1/s}", {"T": 1}, "a problem for z-transform"),
    # Two readings are both shown.
    ("laplace", r"t \ast e^{-t}", {}, "a product, or a convolution"),
    ("routh", "s3 + 2s2 + s + 1", {}, r"s\^3 or the name s_3"),
    ("inverse_laplace", "(b) 1/(s + 2)", {}, "a factor, or the number of a part"),
    ("inverse_laplace", r"\frac{1}{s + 2} \qquad (3.1)", {}, "a factor, or the number of a part"),
    ("inverse_z", "1/(1 − 0.5z−1 + 0.06z−2)", {}, r"z\^\(-1\) or z-1"),
    ("inverse_z", "z/(z - e-aT)", {}, r"e\^\(-aT\)"),
    ("inverse_laplace", "1/(s 2 + 4)", {}, r"s\^2 or a factor"),
    ("laplace", "cos2(t)", {}, r"cos\^2 or a factor"),
    ("difference_equation", "Δy(k) + y(k) = 1", {}, "a change in y"),
    ("eigen", "[1 2; 3 4].^2", {}, "entry by entry"),
    ("evaluate", "2*A.*A", {"let": {"A": "[1 2; 3 4]"}}, "entry by entry"),
    ("ode", "d2y/dt2 + y' = 0", {}, r"d\^2y/dt\^2"),
    ("ode", "d^2y/dx^2 + y' = 0", {}, "an equation in t"),
    ("laplace", "eat", {}, r"e\^\(at\)"),
    ("laplace", "2x10^3 t", {}, "times, or a name"),
    ("laplace", "t e-2t", {}, r"e\^\(-2t\)"),
    ("rank", "[a b, 1]", {}, "two readings"),
    ("laplace", "1, 0 < t < 2; 3, 1 < t < 4", {}, "overlaps"),
    # Another book's variable is no constant.
    ("inverse_laplace", "1/(S + 2)", {}, "written in S"),
    ("inverse_laplace", "F(p) = 1/(p + 2)", {}, "written in p"),
    ("inverse_z", "1/(1 - 0.5q^-1)", {}, "written in q"),
    ("laplace", "sin(x)", {}, "written in x"),
    ("z_transform", "0.5^m", {}, "written in m"),
    # What a shell or Python has eaten.
    ("inverse_laplace", "frac{1}{s+1}", {}, "lost its backslash"),
    ("inverse_laplace", "\frac{1}{s+1}", {}, "control character"),
    ("inverse", r"\begin{bmatrix} 1 & 2 \ 3 & 4 \end{bmatrix}", {}, "single quotes"),
    # The input that would take it.
    ("inverse_z", "z/(z - 2), |z| < 2", {}, "--roc"),
    ("margins", "[0 1; 0 0]", {}, "one formula is needed"),
    ("c2d", "[0 1; 0 0]", {"T": 1}, "--A"),
    ("inverse_laplace", "y' + y = 1", {}, "goes to ode"),
    ("inverse_z", "X(z)/z = 1/(z - 1)", {}, r"only a name such as G\(s\)"),
    ("controllability", "B = [0 1; 0 0]", {"B": "[0; 1]"}, "labelled B"),
    ("inverse_z", "z/(z - 2)", {"let": {"k": 0.5}}, "whole number"),
]


@pytest.mark.parametrize(("operation", "text", "others", "cause"), CASES)
def test_it_is_refused_with_its_cause(operation, text, others, cause):
    with pytest.raises(symctl.InputError, match=cause):
        getattr(symctl, operation)(text, **others)
