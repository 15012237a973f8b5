"""The letters and function names that reading and writing have in common."""

from __future__ import annotations

from symctl.errors import suggestion

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
INVERSES = {name: "a" + name for name in (*_CIRCULAR, *_HYPERBOLIC)}
_OTHERS = "exp log sqrt atan2 abs re im arg binomial root max min step log10 conj factorial"

# Each spelling that is read, and the name under which it is written.
FUNCTIONS = {
    **{name: name for name in (*INVERSES, *INVERSES.values())},
    **{"arc" + name: inverse for name, inverse in INVERSES.items()},
    **{name: name for name in _OTHERS.split()},
    "ln": "log",
    "Re": "re",
    "Im": "im",
    "Abs": "abs",
    "conjugate": "conj",
    "heaviside": "step",
    "Heaviside": "step",
}
MATRIX_FUNCTIONS = {
    **{name: name for name in ["inv", "det", "tr", "rank", "adj", "eye", "diag", "transpose"]},
    "trace": "tr",
}
_MATHEMATICA = "Exp Log Sqrt Arg Max Min Binomial Factorial Conjugate Log10"
# Spellings that are functions only right before a bracket. Anywhere else they are names.
CALLED = {
    **{name.capitalize(): name for name in INVERSES},
    **{"Arc" + name.capitalize(): inverse for name, inverse in INVERSES.items()},
    **{name: FUNCTIONS[name.lower()] for name in _MATHEMATICA.split()},
    **{
        spelling: name
        for name, spellings in {
            "step": "unit_step unitstep UnitStep HeavisideTheta hstep Step",
            "dirac": "dirac Dirac DiracDelta dirac_delta impulse unit_impulse",
            "kronecker": "KroneckerDelta kroneckerDelta kronecker_delta kron_delta DiscreteDelta",
            "ramp": "ramp Ramp unit_ramp",
            "rect": "rect Rect UnitBox HeavisidePi rectangularPulse",
            "tri": "tri UnitTriangle HeavisideLambda triangularPulse",
            "log2": "log2 Log2",
            "rational": "Rational",
        }.items()
        for spelling in spellings.split()
    },
}
CALLED_MATRICES = {
    **dict.fromkeys(("IdentityMatrix", "Identity", "identity_matrix", "ident"), "eye"),
    **dict.fromkeys(("DiagonalMatrix", "diagonal_matrix", "diag_matrix"), "diag"),
    **{name: name for name in ("zeros", "ones")},
}
# Refused by name, since sinc(t) would otherwise be read as the product sin(c) t.
_UNREAD = "sinc sgn erf erfc sum int diff lim sind cosd tand expm logm sqrtm tf zpk"
UNREAD_FUNCTIONS = frozenset(_UNREAD.split())


def unknown_function(name: str, is_signal: bool) -> str:
    """Why a call cannot be read, and what to write."""
    if name in ("tf", "zpk"):
        return (
            f"{name}(...) is not read; write the formula, or give its coefficients as num and den"
        )
    nearest = suggestion(name, [*FUNCTIONS, "delta", "ramp", "rect", "tri"])
    signals = "The signals are u, delta, ramp, rect and tri. " * is_signal
    return (
        f"{name} is not one of the functions that symctl reads ({nearest}). {signals}"
        "For a product, write * before the bracket"
    )
