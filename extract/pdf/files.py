"""Opens a PDF, or says why it cannot be opened."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.errors import UnreadableFileError
from extract.limits import MAX_PAGES, refuse_beyond

# pdfium must never be entered by two threads at once, not even for different documents.
_PDFIUM = threading.RLock()
_END_MARK_REACH = 2048
_DAMAGED = "the PDF is damaged or has no pages; download or copy it again"
_CUT_OFF = "the PDF is truncated: its end is missing; download or copy it again"


@contextmanager
def open_pdf(data: bytes) -> Iterator[pdfium.PdfDocument]:
    # pdfium rebuilds what it can of a cut-off file, and would pass off some of the pages as all of them.
    if b"endobj" in data[data.rfind(b"%%EOF") + 1 :] or b"%%EOF" not in data:
        raise UnreadableFileError(_CUT_OFF)
    with _PDFIUM:
        try:
            with pdfium.PdfDocument(data) as pdf:
                if pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                    pdf.init_forms()  # Gives a look to the fields that have only a value.
                    if pdf.formenv:
                        raw.FPDF_SetFormFieldHighlightAlpha(pdf.formenv, 0)
                refuse_beyond(MAX_PAGES, len(pdf), "the PDF", "pages")
                yield pdf
        except pdfium.PdfiumError as error:
            raise UnreadableFileError(_cause(error, data)) from error


def _cause(error: pdfium.PdfiumError, data: bytes) -> str:
    if error.err_code == raw.FPDF_ERR_PASSWORD:
        return "the PDF is password-protected; save a copy without the password"
    if error.err_code == raw.FPDF_ERR_SECURITY:
        return "the PDF is encrypted for a certificate or a rights management system; save an unprotected copy"
    return _DAMAGED if b"%%EOF" in data[-_END_MARK_REACH:] else _CUT_OFF
