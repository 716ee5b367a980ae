"""The JSON API for the standing book."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Query, UploadFile
from fastapi.responses import FileResponse, Response
from pydantic import Json

from eurex_notices.desk.day import standing, versions
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.store.day_tables import BookVersion
from eurex_notices.desk.store.records import get
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.day_models import BookOptions, Texts, Version

router = APIRouter(tags=["the day"])


@router.post("/book", status_code=201)
def set_standing_book(
    desk: TheDesk,
    user: User,
    file: UploadFile,
    options: Annotated[Json[Texts] | None, Form()] = None,
    as_of: Annotated[date | None, Form(description="The business day whose close it shows.")] = None,
) -> Version:
    """`options` is a JSON object. They are remembered for later books."""
    name, chosen = file.filename or "", _own(options)
    return Version.model_validate(
        standing.set_book(desk.store, desk.adjuster, file.file, name, user.name, chosen, as_of=as_of)
    )


@router.patch("/book")
def change_book(desk: TheDesk, user: User, body: BookOptions) -> Version:
    """Reads the standing book in another way, or gives it its date."""
    if body.options or body.as_of is None:
        version = standing.change_options(desk.store, desk.adjuster, user.name, _own(body.options))
    if body.as_of:
        version = standing.set_date(desk.store, desk.adjuster, user.name, body.as_of)
    return Version.model_validate(version)


@router.get("/book/versions")
def list_book_versions(desk: TheDesk, limit: Annotated[int, Query(ge=1, le=10_000)] = 50) -> list[Version]:
    """Latest first. The first without a `problem` is the standing book."""
    with desk.store.read() as session:
        return [Version.model_validate(version) for version in versions.versions(session, limit)]


@router.get("/book/versions/{version_id}/download", response_class=FileResponse)
def download_book_version(desk: TheDesk, version_id: int) -> Response:
    with desk.store.read() as session:
        version = get(session, BookVersion, version_id, "version")
        path = desk.store.home.original(version.sha256)
        return FileResponse(path, media_type="application/octet-stream", filename=version.file)


def _own(options: dict[str, str] | None) -> dict[str, str]:
    """That option names a stored file, which only the command line puts there."""
    if options and options.get(versions.PRODUCT_LIST):
        raise InvalidInputError("A product list is given with `book set --product-list`")
    return options or {}
