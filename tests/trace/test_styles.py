"""Problems as books, web pages and algebra systems write them. The right values are by hand."""

import pytest
import sympy as sp

import symctl
from tests.support import record

PARAMETERS = {name: sp.Symbol(name) for name in ("E", "I", "S", "N", "Q")}


def is_equal(found, wanted):
    plain = found.xreplace({x: sp.Symbol(x.name.replace("_", "")) for x in found.free_symbols})
    return sp.simplify(plain - sp.sympify(wanted, PARAMETERS, rational=True)) == 0


LAPLACE = {
    "textbook": [
        ("f(t) = 3u_s(t) - 2u_s(t - 4).", "(3 - 2*exp(-4*s))/s"),
        ("x(t) = t·1(t) − (t − 1)·1(t − 1)", "(1 - exp(-s))/s**2"),
        ("5H(t - 3)", "5*exp(-3*s)/s"),
        ("r(t) - r(t - 2)", "(1 - exp(-2*s))/s**2"),
        ("u_{-1}(t) + δ(t - 1)", "1/s + exp(-s)"),
        ("1/4 e^(-3t)", "1/(4*(s + 3))"),
        ("Ae^(-at)u(t)", "A/(s + a)"),
        ("c_1cos(2t) + c_2sin(2t)", "(c1*s + 2*c2)/(s**2 + 4)"),
        ("2, 0 < t < 3; 0, otherwise", "2*(1 - exp(-3*s))/s"),
        ("rect(t - 1.5)", "(exp(-s) - exp(-2*s))/s"),
        ("tri(t - 1)", "(1 - exp(-s))**2/s**2"),
        ("H (t) − H (t − 1)", "(1 - exp(-s))/s"),
        ("L{t^2}", "2/s**3"),
        ("ℒ[cos t]", "s/(s**2 + 1)"),
        ("L(1 - e^(-t))", "L/(s*(s + 1))"),
        ("H(t - 1)u(t - 1)", "H*exp(-s)/s**2"),
        ("sin(2t + 30°)", "(s/2 + sqrt(3))/(s**2 + 4)"),
    ],
    "web": [
        (r"$$g(t) = 4\,\mathrm{e}^{-0.25t}\,\theta(t),$$", "4/(s + 1/4)"),
        (r"\[ y(t) = \delta^{\prime}(t) + t \]", "s + 1/s**2"),
        (
            r"f(t)=\begin{cases} t & \text{if } 0 \le t < 2 \\ 2 & \text{if } t \ge 2 \end{cases}",
            "(1 - exp(-2*s))/s**2",
        ),
        (
            r"\left\{\begin{array}{ll} 0, & t<1 \\ e^{-(t-1)}, & t \geq 1 \end{array}\right.",
            "exp(-s)/(s + 1)",
        ),
        (r"F(s) = \mathcal{L}\left\{ te^{-t} \right\}", "1/(s + 1)**2"),
        (r"\operatorname{ramp}(t - 1)", "exp(-s)/s**2"),
        (r"\cos(t - 60^\circ)", "(s + sqrt(3))/(2*(s**2 + 1))"),
    ],
    "MATLAB": [
        ("f = 2*dirac(t - 1) + heaviside(t - 2);", "2*exp(-s) + exp(-2*s)/s"),
        ("dirac(1, t)", "s"),
        ("rectangularPulse(1, 3, t)", "(exp(-s) - exp(-3*s))/s"),
        ("piecewise(t < 2, 1, 0)", "(1 - exp(-2*s))/s"),
    ],
    "SymPy": [
        ("3*DiracDelta(t) + DiracDelta(t, 2)", "3 + s**2"),
        ("E**(-2*t)*Heaviside(t)", "1/(s + 2)"),
        ("Rational(1, 3)*t**2", "2/(3*s**3)"),
        ("Piecewise((0, t < 1), (1, t < 2), (0, True))", "(exp(-s) - exp(-2*s))/s"),
    ],
    "Mathematica": [
        ("E^(-3 t) Sin[2 t] UnitStep[t]", "2/((s + 3)**2 + 4)"),
        ("HeavisideTheta[t - 1] + DiracDelta[t - Pi]", "exp(-s)/s + exp(-pi*s)"),
        (r"Cos[\[Omega] t]", "s/(s**2 + omega**2)"),
        ("Piecewise[{{t, t < 1}}, 1]", "(1 - exp(-s))/s**2"),
    ],
    "Maple": [
        ("f := Dirac(t - 2) + t*Heaviside(t);", "exp(-2*s) + 1/s**2"),
        ("sin(Pi*t)", "pi/(s**2 + pi**2)"),
    ],
    "Maxima": [
        ("%e^(-t)*sin(%pi*t)", "pi/((s + 1)**2 + pi**2)"),
        ("unit_step(t - 3) + delta(t)", "exp(-3*s)/s + 1"),
    ],
    "Sage": [
        ("dirac_delta(t - 1) + e^(-4*t)*unit_step(t)", "exp(-s) + 1/(s + 4)"),
    ],
}


@pytest.mark.parametrize(("text", "F"), [case for cases in LAPLACE.values() for case in cases])
def test_signals(text, F):
    assert is_equal(symctl.laplace(text)["F"], F)


@pytest.mark.parametrize(
    ("text", "X"),
    [
        ("x[n] = b^nu[n]", "z/(z - b)"),
        (r"x[n] = n\,0.5^{n}u[n] + \delta[n-2]", "z/2/(z - 1/2)**2 + 1/z**2"),
        ("x(k) = 3^k, k = 2, 3, ...", "9/(z*(z - 3))"),
        ("1 for 0 <= k <= 2; 0 otherwise", "1 + 1/z + 1/z**2"),
        ("kroneckerDelta(k, 3)", "z**-3"),
        ("KroneckerDelta[k, 1] + DiscreteDelta[k]", "1/z + 1"),
        (r"\mathcal{Z}\{2^k\}", "z/(z - 2)"),
        ("A(tau)^k", "A*z/(z - tau)"),
        ("r (1 + k)", "r*z**2/(z - 1)**2"),
        ("kron_delta(k, 2)", "z**-2"),
        (r"\delta_{k,1}", "1/z"),
    ],
)
def test_sequences(text, X):
    assert is_equal(symctl.z_transform(text)["X"], X)


@pytest.mark.parametrize(
    ("text", "G"),
    [
        ("G(s) = K(s+1)/(s^2+3s+5)", "K*(s + 1)/(s**2 + 3*s + 5)"),
        (r"\frac{C(s)}{R(s)} = \frac{0.3679}{s + 1.368}.", "0.3679/(s + 1.368)"),
        ("Θ(s)/V(s) = 2/(s² + 4s + 1),", "2/(s**2 + 4*s + 1)"),
        ("(b_1s + b_0)/(s^2 + a_1s + a_0)", "(b1*s + b0)/(s**2 + a1*s + a0)"),
        ("(K_ps + K_i)/(s + 1)", "(Kp*s + Ki)/(s + 1)"),
        ("G(jω) = 5/(jω(jω + 2))", "5/(s*(s + 2))"),
        (r"H(j\omega) = \frac{1}{1 - \omega^2 + 2j\omega}", "1/(s + 1)**2"),
        (r"H(e^{j\omega}) = \frac{1}{1 - 0.5e^{-j\omega}}", "z/(z - 1/2)"),
        ("y'' + 3y' + 2y = 4u", "4/(s**2 + 3*s + 2)"),
        (r"\ddot{x} + x = f(t)", "1/(s**2 + 1)"),
        ("d²θ/dt² + dθ/dt = u", "1/(s**2 + s)"),
        ("y(k+1) - 0.8y(k) = 2u(k)", "2/(z - 0.8)"),
        ("Y(s) = 3U(s)/(s + 7)", "3/(s + 7)"),
        (r"\begin{aligned} G(s) &= \frac{2}{s+9} \end{aligned}", "2/(s + 9)"),
        ("1/(z^2 + Hz)", "1/(z**2 + H*z)"),
        ("(2z-1)/(z^2 + z-1)", "(2*z - 1)/(z**2 + z - 1)"),
        ("1/(I s^2 + E)", "1/(I*s**2 + E)"),
    ],
)
def test_transfer_functions(text, G):
    assert is_equal(symctl.transfer_function(text)["reduced"], G)


@pytest.mark.parametrize(
    "text",
    [
        "A = [1 2; 3 4];",
        r"\mathbf{A} = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}.",
        "Matrix([[1, 2], [3, 4]])",
        "{{1, 2}, {3, 4}}",
        "A := Matrix([[1, 2], [3, 4]]);",
        "A: matrix([1, 2], [3, 4])",
        "matrix(QQ, [[1, 2], [3, 4]])",
        "np.array([[1, 2], [3, 4]])",
        "[0 2; 3 3] + I",
    ],
)
def test_matrices(text):
    assert symctl.inverse(text)["inverse"] == sp.Matrix([[1, 2], [3, 4]]).inv()


@pytest.mark.parametrize(
    "Q", ["2I", "2*eye(2)", r"2\mathbf{I}_2", "2 IdentityMatrix[2]", "2*ident(2)", "Q = 2I"]
)
def test_the_identity_takes_the_size_that_is_needed(Q):
    assert symctl.lyapunov("[-1 0; 0 -2]", Q=Q)["P"] == sp.diag(1, sp.S.Half)


@pytest.mark.parametrize(
    "poles",
    [
        "{-1+2j, -1-2j}",
        "(-1 + 2i, -1 - 2i)",
        r"\{-1 \pm 2j\}",
        "s = -1 ± j2",
        "-1 +- 2j",
        "s1 = -1+2j, s2 = -1-2j",
        "{-1 + 2 I, -1 - 2 I}",
        "[-1+2*%i, -1-2*%i]",
    ],
)
def test_lists(poles):
    assert symctl.place("[0 1; 0 0]", B="[0; 1]", poles=poles)["K"].tolist() == [[5, 2]]


@pytest.mark.parametrize(
    ("equation", "initial"),
    [
        (r"y^{\prime\prime} + y = 0", r"y(0) = 0, \; y^{\prime}(0) = 2"),
        (r"\frac{d^2y}{dt^2} + y = 0.", r"y(0) = 0, \left.\frac{dy}{dt}\right|_{t=0} = 2"),
        ("d²y/dt² + y = 0", "y(0) = 0, y′(0) = 2"),
        ("y''[t] + y[t] == 0", "y[0] == 0, y'[0] == 2"),
        ("diff(y(t), t, 2) + y(t) = 0", "y(0) = 0 and dy/dt(0) = 2"),
    ],
)
def test_equations(equation, initial):
    assert is_equal(symctl.ode(equation, initial=initial)["solution"], "2*sin(t)")


def test_a_label_is_dropped_and_becomes_the_name():
    found = symctl.routh("q(s) = s^2 + 3s + 2")
    assert found["stable"] is True
    assert "q(s) = s² + 3s + 2" in found.text()
    found = symctl.inverse_laplace("C(s) = 1/(s + 1)")
    assert "c(t) = " in found.text(detail="answer") and "F(s)" not in found.text()


def test_the_check_calls_the_signal_by_its_label_too():
    check = symctl.inverse_laplace("Y(s) = s/(s + 2)").text().partition("Check.")[2]
    assert "y_δ (t) = δ(t)" in check
    assert "y' + 2y = 0" in check and "y(0⁺) = -2" in check


@pytest.mark.parametrize("name", ["H", "r", "u_s", "theta"])
def test_a_name_under_symbols_is_no_signal(name):
    found = symctl.laplace(f"{name}(t - 2)", symbols=name)["F"]
    assert is_equal(found, f"{name.replace('_', '')}*(1/s**2 - 2/s)")


def notes(solution):
    return " ".join(record(solution).get("notes", ()))


@pytest.mark.parametrize(
    ("operation", "text", "said"),
    [
        ("laplace", "H(t - 1)", "H is read as the unit step"),
        ("laplace", "E^(-t)", "E is read as Euler's number"),
        ("laplace", "g(t + 1)", "g(t + 1) is read as a product"),
        ("routh", "s^2 + K_ps + 1", "K_ps is read as K_p times s"),
        ("routh", "s^3 + a s^2 + b s + ab", "ab is read as the product"),
        ("inverse_laplace", "L^-1[1/s]", "L is read as the sign of the transform"),
        ("laplace", "t ∗ e^(-t)", "not as a convolution"),
        ("laplace", "given e^(-t)", "given is read as a parameter"),
        ("z_transform", "(0.5)k u(k)", "(0.5)k is read as a product, not a power"),
        ("laplace", "u(t) * t u(t)", "not as a convolution"),
        ("ode", "y' + y = x", "x is read as a constant"),
        ("laplace", "5 sin(2t) V", "V is read as a parameter, not a unit"),
        ("inverse_laplace", "2.5b-3/(s + 1)", "2.5b-3 is read as a formula in b"),
        ("margins", "1/(jw(jw + 1))", "jω is read as s"),
    ],
)
def test_a_reading_that_was_chosen_is_stated_under_the_problem(operation, text, said):
    solution = getattr(symctl, operation)(text)
    assert said in notes(solution)
    assert said in solution.text().partition("Step 1")[0]


@pytest.mark.parametrize(
    ("operation", "inputs", "is_dropped"),
    [
        ("laplace", ["u(t + 1)"], True),
        ("laplace", ["e^t u(1 - t)"], True),
        ("laplace", ["delta(t + 1)"], True),
        ("z_transform", ["u(k + 2) 0.5^k"], True),
        ("z_transform", ["delta(k + 1) + delta(k)"], True),
        ("convolve", ["u(k + 1)", "u(k)"], True),
        ("laplace", ["e^(-t)"], False),
        ("laplace", ["u(t) - u(t - 1)"], False),
        ("z_transform", ["u(k - 1)"], False),
        ("convolve", ["u(k)", "0.5^k u(k)"], False),
    ],
)
def test_a_part_before_0_is_said_to_be_dropped(operation, inputs, is_dropped):
    solution = getattr(symctl, operation)(*inputs)
    assert ("is dropped" in solution.text().partition("Answer.")[2]) == is_dropped


def test_a_value_for_the_variable_is_put_into_the_result():
    assert symctl.inverse_z("z/(z - 2)", let={"k": 5})["x"] == 32
    assert symctl.matrix_exp("[0 1; 0 0]", let={"t": 3})["exp"].tolist() == [[1, 3], [0, 1]]


def test_a_derivative_is_no_product():
    assert not notes(symctl.ode("d^2y/dt^2 + dy/dt + y = 0"))
