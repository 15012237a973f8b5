"""Whatever the text, posing a problem ends in a value or in an error about the input."""

import random
from pathlib import Path

from symctl import InputError, LimitError, UnsupportedError, catalogue
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.problem import Problem

EXAMPLES = Path(__file__).parents[2] / "worked_examples"
PIECES = (
    r"0 1 2 0.5 1e3 10^9 . s z t k x y u a A I T j e pi inf oo delta step sin log sqrt exp abs "
    r"root max binomial atan2 re conj det inv tr adj rank eye diag and or + - * / ^ ** ! ' ° ± ( ) "
    r"( ) [ ] [ ] { } | , ; = < > >= != -> _ & $ \\ \ \frac \sqrt \dot \hat \binom \left \right "
    r"\begin{bmatrix} \end{bmatrix} \begin{vmatrix} \end{vmatrix} \mathrm{ ² ⁻¹ ᵀ ₁ ½ √ ω 𝑥 ẋ ″ − "
    r"[] [1,2;3,4] [1;2] (t) (k-1) y' u(k) 1(t) ^T ^-1 0/0 0^0"
)
_PIECES = [*PIECES.split(), " ", " ", "\n", "\u0307", "\u200b", "\u2062", "\0", "\ud800"]


def garbled(text, rng):
    match rng.randrange(6):
        case 0:
            return "".join(chr(rng.randrange(rng.choice([128, 0x3000]))) for _ in range(6))
        case 1:
            return "".join(rng.choices(_PIECES, k=rng.randint(1, 7)))
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(text))
        text = text[:start] + rng.choice([*_PIECES, ""]) + text[start + rng.randrange(3) :]
    return text


def places():
    """One problem for each kind of input, and for each setting."""
    found = {}
    for path in sorted(EXAMPLES.glob("*/*.yaml")):
        for problem in load_sheet(str(path)).problems:
            inputs = catalogue.load(problem.operation).inputs
            for key, raw in problem.entries.items():
                if isinstance(raw, str) and key in (*inputs, "assume", "let", "symbols"):
                    found.setdefault(type(inputs[key]) if key in inputs else key, (problem, key))
    return list(found.values())


def test_garbled_inputs_of_every_kind():
    rng, read = random.Random(1), 0
    for problem, key in places():
        for _ in range(40):
            text = garbled(problem.entries[key], rng)
            try:
                pose(Problem(problem.operation, {**problem.entries, key: text}))
            except (InputError, LimitError, UnsupportedError):
                continue
            except Exception as error:
                raise AssertionError(f"{problem.operation} {key}: {text!r}") from error
            read += 1
    assert read > 30
