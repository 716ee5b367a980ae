"""Switches a page's texts off, so that it can be drawn or read without them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pypdfium2 import raw

from extract.pdf.drawings import Drawings, TextObject

_FAR_AWAY = 100_000


def discard(drawings: Drawings, texts: set[TextObject]) -> None:
    """Even switched off, a text makes pdfium skip another that repeats it in the same place. So it is moved too."""
    _switch(texts, on=False)
    for text in texts:
        raw.FPDFPageObj_Transform(text.handle, 1, 0, 0, 1, _FAR_AWAY, _FAR_AWAY)
    drawings.texts = {key: text for key, text in drawings.texts.items() if text not in texts}


def _switch(texts: Iterable[TextObject], *, on: bool) -> None:
    """In memory only. What is off is neither drawn nor part of a text page made afterwards."""
    for text in texts:
        raw.FPDFPageObj_SetIsActive(text.handle, on)


@contextmanager
def left_out(texts: Iterable[TextObject]) -> Iterator[None]:
    _switch(all_texts := list(texts), on=False)
    try:
        yield
    finally:
        _switch(all_texts, on=True)
