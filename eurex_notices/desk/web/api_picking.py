"""The JSON API that turns a document's text, or pasted text, into edits. It changes nothing itself."""

from dataclasses import asdict

from fastapi import APIRouter

from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.learned_words import as_phrase
from eurex_notices.desk.review.rows import fields_of, is_among, read_rows
from eurex_notices.desk.review.uses import uses_of
from eurex_notices.desk.review.word_boxes import text_at
from eurex_notices.desk.store.records import content_of, get_document
from eurex_notices.desk.values.labels import label
from eurex_notices.desk.values.pointers import value_at, values_of
from eurex_notices.desk.values.printed import decimal_mark_of, widened
from eurex_notices.desk.values.shapes import written
from eurex_notices.desk.web import review_models as models
from eurex_notices.desk.web.context import TheDesk

router = APIRouter(prefix="/documents", tags=["documents"])


@router.get("/{document_id}/uses")
def list_uses(desk: TheDesk, document_id: int, start: int, end: int, target: str = "") -> models.Uses:
    """The fields and tables that the text from `start` to `end` fits; those for the pointer `target` first."""
    with desk.store.read() as session:
        content = content_of(get_document(session, document_id))
        notice, text = content.notice, content.text
    phrase = as_phrase(text_at((start, end), text))
    span = widened((start, end), text)
    uses = [models.Use.model_validate(asdict(use)) for use in uses_of(notice, text, span, target)]
    return models.Uses(span=span, uses=uses, phrase=phrase if span == (start, end) else None)


@router.post("/{document_id}/rows")
def preview_rows(desk: TheDesk, document_id: int, body: models.RowSource) -> models.RowPreview:
    """Read text as rows of a table. To add them, send the lines' `edits` as a correction."""
    with desk.store.read() as session:
        content = content_of(get_document(session, document_id))
        text = text_at(body.span, content.text) if body.span else body.text
        mark = body.decimal_mark or (decimal_mark_of(content.text) if body.span else "")
        values = values_of(content.notice)
    read = read_rows(body.table, text, body.columns, body.for_all, mark)
    lines = []
    for line in read.lines:
        span = body.span and (body.span[0] + line.span[0], body.span[0] + line.span[1])
        rows = [row for row in line.rows if not is_among(row, value_at(values, body.table) or ())]
        edits = [asdict(Edit("add", f"{body.table}/-", row, span)) for row in rows]
        problem = line.problem or (None if rows else "Already in the table")
        lines.append({"cells": line.cells, "shown": written(rows), "problem": problem, "edits": edits})
    fields = [
        {
            "name": name,
            "label": label(name),
            "kind": shape.kind,
            "choices": {each: label(each) for each in shape.choices},
        }
        for name, shape in fields_of(body.table).items()
    ]
    return models.RowPreview.model_validate({"fields": fields, "columns": read.columns, "lines": lines})
