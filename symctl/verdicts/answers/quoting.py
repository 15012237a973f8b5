"""Finding the solution's own sentences in an answer, as any format prints them.

Each has been proved, so to quote it is to give its result. Other words go to `phrases`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from symctl.display.letters import Name
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.print.ascii_terminal import terminal_for
from symctl.notation.print.latex import portable, to_latex
from symctl.notation.print.terminal import to_line
from symctl.notation.text.dialects import normalised
from symctl.notation.text.pasted import as_in
from symctl.trace.answer import definition_box, explanations
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim, Derivation

NO_SOLUTION = ""
_PRINTERS: tuple[Callable[[Box], str], ...] = (
    to_line,
    terminal_for("ascii").line,
    to_latex,
    lambda box: portable(to_latex(box)),
)
_LAYOUT = re.compile(r"\\(?:q?quad|left|right|thinspace|text|cr|[,;:])|[\s$&{}\\~]")


def spellings(box: Box) -> list[str]:
    return [normalised(printer(box)) for printer in _PRINTERS]


def _quotable(derivation: Derivation) -> Iterator[tuple[str | None, list[str]]]:
    """Each statement as it may be printed, with the result that it gives, if it gives one."""
    style = derivation.style

    def printed(words: Sentence) -> list[str]:
        parts = [p if isinstance(p, str) else boxes.in_text(p.layout(style)) for p in words.parts]
        return [
            normalised("".join(p if isinstance(p, str) else f" {printer(p)} " for p in parts))
            for printer in _PRINTERS
        ] + [normalised(words.text(style))]

    if derivation.no_solution is not None:
        yield NO_SOLUTION, printed(sentence("There is no solution.") + derivation.no_solution)
    shown = {name: r for name, r in derivation.results.items() if r.shown is not None}
    for name, result in shown.items():
        if isinstance(result.shown, Sentence):
            yield name, printed(result.shown)
    for item in explanations(derivation, [result.value for result in shown.values()]):
        forms = spellings(definition_box(item, style)) if isinstance(item, Name) else printed(item)
        yield None, forms


def without_quotations(text: str, derivation: Derivation) -> tuple[list[str], list[str]]:
    """The results that the text gives by quoting, and the pieces of it that are left."""
    if not re.search(r"[A-Za-z]{2}\s+[$A-Za-z]|where", text, re.DOTALL):
        return [], [text]
    names, pieces = [], [text]
    for name, forms in _quotable(derivation):
        found = ((n, span) for n, p in enumerate(pieces) for f in forms if (span := _find(f, p)))
        if (first := next(found, None)) is not None:
            n, (start, end) = first
            pieces[n : n + 1] = pieces[n][:start], pieces[n][end:]
            names += [name] if name is not None else []
    return names, [piece for piece in pieces if _bare(piece).strip(".,;")]


def without_qualifier(text: str, name: str, derivation: Derivation) -> str:
    """Without what the solution itself prints after this result, such as "the unique solution"."""
    shown = derivation.results[name].shown if name in derivation.results else None
    if isinstance(shown, Claim) and shown.qualifier is not None and "," in text:
        for form in spellings(shown.qualifier.layout(derivation.style)):
            span = _find("," + form, text, last=True)
            if span and not _bare(text[span[1] :]).strip("."):
                return as_in(text, text[: span[0]])
    return text


def _bare(text: str) -> str:
    return _LAYOUT.sub("", text)


def _find(wanted: str, text: str, last: bool = False) -> tuple[int, int] | None:
    """Where it stands in the text, whatever the spacing. A last full stop may be missing."""
    masked = _LAYOUT.sub(lambda match: " " * len(match[0]), text)
    places = [n for n, character in enumerate(masked) if character != " "]
    bare, wanted = masked.replace(" ", "") + ".", _bare(wanted)
    if not wanted or (start := (bare.rfind if last else bare.find)(wanted)) < 0:
        return None
    first, end = places[start], places[min(start + len(wanted), len(places)) - 1] + 1
    if (text[:first][-1:].isalnum() and wanted[0] != ",") or text[end : end + 1].isalnum():
        return None
    first -= text[:first].endswith("\\")
    return first, len(text) - len(text[end:].lstrip("}$"))
