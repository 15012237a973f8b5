"""The characters, and the commands without arguments, that a user's mathematics may hold."""

from __future__ import annotations

from string import ascii_letters, digits

from symctl.notation import boxes
from symctl.notation.alphabet import GREEK
from symctl.notation.boxes import Box, Glyph, Kind

_FUNCTIONS = (
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log det arg lim max "
    "min sup inf deg dim ker"
)
_COMMANDS: dict[Kind, str] = {
    "letter": "ε varepsilon ϑ vartheta φ varphi ϱ varrho Υ Upsilon ℓ ell ∂ partial ∇ nabla ℜ Re "
    "ℑ Im ⊤ top ∅ emptyset ∠ angle ∀ forall ∃ exists ⋮ vdots ⋱ ddots",
    "operator": "∓ mp × times ∗ ast ∘ circ ∪ cup ∩ cap ⊕ oplus ⊗ otimes",
    "relation": "∈ in ∉ notin ⊂ subset ⊆ subseteq ≡ equiv ∼ sim ∝ propto ≪ ll ≫ gg ≻ succ "
    "⪰ succeq ≺ prec ⪯ preceq ⊥ perp ↦ mapsto ⇔ Leftrightarrow ∣ mid",
    "mark": "Σ sum ∏ prod ∫ int ∮ oint ⟨ langle ⟩ rangle † dagger ′ prime",
}
_SYNONYMS = {
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\ne": r"\neq",
    r"\lt": "<",
    r"\gt": ">",
    r"\rightarrow": r"\to",
    r"\implies": r"\Rightarrow",
    r"\iff": r"\Leftrightarrow",
    r"\dots": r"\ldots",
    r"\qquad": r"\quad",
    r"\lvert": "|",
    r"\rvert": "|",
    "*": r"\ast",
    "−": "-",
    **dict.fromkeys((r"\;", r"\:", "\\ ", "~"), r"\,"),
}


def _marks() -> dict[str, Box]:
    glyphs = [
        *(Glyph("letter", letter) for letter in ascii_letters),
        *(Glyph("letter", letter, "\\" + name) for name, letter in GREEK.items()),
        *map(boxes.number, digits),
        *(Glyph("mark", mark) for mark in "()[]|/!.;:"),
        *(Glyph("mark", mark, "\\" + mark) for mark in "{}"),
        Glyph("mark", "‖", r"\|"),
        *boxes.RELATIONS.values(),
        *(boxes.PLUS, boxes.MINUS, boxes.PLUS_MINUS, boxes.TIMES, boxes.THIN, boxes.QUAD),
        *(boxes.LOW_DOTS, boxes.DOTS, boxes.INFINITY),
    ]
    for kind, listed in _COMMANDS.items():
        words = listed.split()
        pairs = zip(words[::2], words[1::2], strict=True)
        glyphs += [Glyph(kind, text, "\\" + command) for text, command in pairs]
    marks: dict[str, Box] = {g.text: g for g in reversed(glyphs) if not g.text.isascii()}
    marks |= {glyph.latex or glyph.text: glyph for glyph in glyphs}
    marks |= {"\\" + name: boxes.function(name) for name in _FUNCTIONS.split()}
    marks |= {",": boxes.COMMA, r"\%": boxes.word("%")}
    return marks | {synonym: marks[name] for synonym, name in _SYNONYMS.items()}


MARKS = _marks()
WITH_LIMITS = tuple(MARKS["\\" + name] for name in ("sum", "prod", "lim", "max", "min"))
