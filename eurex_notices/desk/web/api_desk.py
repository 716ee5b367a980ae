"""The JSON API for what belongs to the desk as a whole: what it has learned, and its history."""

import io

from fastapi import APIRouter
from fastapi.responses import FileResponse, Response

from eurex_notices.desk.review import learned_words, stock
from eurex_notices.desk.review.history_export import HistoryFormat, write_history
from eurex_notices.desk.store.records import get_document
from eurex_notices.desk.web import review_models as models
from eurex_notices.desk.web.context import TheDesk, User

router = APIRouter(tags=["desk"])


@router.get("/words")
def list_words(desk: TheDesk) -> list[models.RememberedWords]:
    with desk.store.read() as session:
        return [models.RememberedWords.model_validate(learned) for learned in learned_words.all_phrases(session)]


@router.post("/words", status_code=201)
def remember_words(desk: TheDesk, user: User, body: models.Words) -> models.RememberedWords:
    """Every later reading takes these words for the action or term."""
    with desk.store.write() as session:
        source = None if body.document_id is None else get_document(session, body.document_id)
        learned = learned_words.remember(session, user.name, body.concept, body.phrase, source)
        return models.RememberedWords.model_validate(learned)


@router.delete("/words/{words_id}", status_code=204)
def forget_words(desk: TheDesk, user: User, words_id: int) -> None:
    with desk.store.write() as session:
        learned_words.forget(session, user.name, words_id)


@router.get("/wordings")
def list_wordings(desk: TheDesk) -> list[models.PassedWording]:
    """Of the sentences that were passed as harmless in confirmed documents."""
    with desk.store.read() as session:
        return list(map(models.PassedWording.model_validate, stock.wordings(session)))


@router.delete("/wordings/{wording_id}", status_code=204)
def remove_wording(desk: TheDesk, user: User, wording_id: int) -> None:
    """It warns again, in open documents too, and its count starts anew."""
    with desk.store.write() as session:
        stock.remove_wording(session, user.name, wording_id)


@router.get("/history", response_class=FileResponse)
def export_history(desk: TheDesk, format: HistoryFormat = "csv", document: int | None = None) -> Response:
    """Of one document, or of all of them with the changes to accounts and settings. Oldest first."""
    content = io.BytesIO()
    with desk.store.read() as session:
        write_history(session, content, format, None if document is None else get_document(session, document).id)
    name = f"history{f'-{document}' if document else ''}.{format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content.getvalue(), headers=headers, media_type="application/octet-stream")
