"""The letters and function names that reading and writing have in common."""

from __future__ import annotations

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
# Refused by name, since sinc(t) would otherwise be read as the product sin(c) t.
_UNREAD = "sinc sign sgn floor ceil round mod erf erfc rect tri ramp sum int diff lim besselj"
UNREAD_FUNCTIONS = frozenset(_UNREAD.split())
