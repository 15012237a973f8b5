"""The figures of `--plot`. Only this package imports matplotlib, and only `--plot` imports it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import flint

from symctl.errors import LimitError, UnsupportedError
from symctl.exact.facts import assuming
from symctl.inputs.posing import Posed
from symctl.render.figures import bode, planes, sampled, signals
from symctl.render.figures.canvas import Drawing, house_style, to_png
from symctl.render.figures.numbers import PRECISION, Undrawable
from symctl.render.layout.composing import Composer
from symctl.render.layout.page import Figure, Page, Section
from symctl.render.options import Options
from symctl.trace import figures
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation

_KINDS: dict[type, tuple[str, Callable[[Any], Drawing]]] = {
    figures.PoleZero: ("pole-zero map", planes.pole_zero),
    figures.Roots: ("map of the roots", planes.roots),
    figures.PoleShift: ("map of the poles", planes.pole_shift),
    figures.Contour: ("figure of the contour", planes.contour),
    figures.Waveform: ("plot of the signal", signals.waveform),
    figures.StepResponse: ("plot of the response", signals.step_response),
    figures.Sampled: ("plot of the response", sampled.between_samples),
    figures.Bode: ("Bode plot", bode.bode),
}


def with_figures(page: Page, posed: Posed, derivation: Derivation, options: Options) -> Page:
    """The page with a last section that holds its figures, or says why there are none."""
    if not derivation.figures or options.problems_only:
        return page
    composer, blocks = Composer(derivation, options), []
    missing: dict[Sentence, dict[str, None]] = {}
    with assuming(derivation.facts), house_style(), flint.ctx.workprec(PRECISION):
        for noun, drawn in _attempts(derivation):
            if isinstance(drawn, Drawing):
                blocks.append(Figure(composer.prose(drawn.caption), to_png(drawn.figure)))
            else:
                missing.setdefault(drawn, {})[noun] = None
        notes = [
            sentence("There is no {nouns}, since {why}.", nouns=" or ".join(nouns), why=why)
            for why, nouns in missing.items()
        ]
        lead = composer.prose(sum(notes, Sentence()))
    title = "Figure." if len(derivation.figures) == 1 else "Figures."
    return replace(page, sections=(*page.sections, Section("", (title,), lead, tuple(blocks))))


def _attempts(derivation: Derivation) -> Iterator[tuple[str, Drawing | Sentence]]:
    """Each drawing, or the reason that there is none: a solution is never lost to its figure."""
    for plot in derivation.figures:
        noun, draw = _KINDS[type(plot)]
        try:
            with assuming(derivation.facts.copy()):
                drawn: Drawing | Sentence = draw(plot)
        except Undrawable as error:
            drawn = error.why
        except (LimitError, UnsupportedError) as error:
            drawn = Sentence((str(error),))
        yield noun, drawn
