"""Assembles the web application."""

from collections.abc import Collection
from importlib.metadata import version
from pathlib import Path

from fastapi import Depends, FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.types import Lifespan

from eurex_notices.desk.errors import DeskError
from eurex_notices.desk.web import (
    account_pages,
    alert_pages,
    api_adjustments,
    api_book,
    api_bulk,
    api_day,
    api_desk,
    api_documents,
    api_health,
    api_picking,
    day_pages,
    pages,
    review_pages,
)
from eurex_notices.desk.web.api_models import Problem
from eurex_notices.desk.web.context import Desk
from eurex_notices.desk.web.guard import Guard
from eurex_notices.desk.web.rendering import error_response

STATIC = Path(__file__).with_name("static")


def create_app(
    desk: Desk,
    hosts: Collection[str] = (),
    lifespan: Lifespan[FastAPI] | None = None,
    trusted_proxies: Collection[str] = (),
) -> FastAPI:
    app = FastAPI(
        title="eurex-notices",
        summary="Upload, review and confirm Eurex corporate-action notices, and adjust books by them.",
        version=version("eurex-notices"),
        openapi_url="/api/openapi.json",
        # Both would load their scripts from outside.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        lifespan=lifespan,
    )
    app.state.desk = desk
    app.add_middleware(Guard, store=desk.store, hosts=hosts, trusted_proxies=trusted_proxies)
    # The Guard checks the token; this only describes it.
    bearer = Depends(HTTPBearer(auto_error=False))
    for api in (api_bulk, api_documents, api_health, api_adjustments, api_book, api_day, api_desk, api_picking):
        app.include_router(api.router, prefix="/api", dependencies=[bearer], responses={"4XX": {"model": Problem}})
    for site in (pages, day_pages, review_pages, account_pages, alert_pages):
        app.include_router(site.router, include_in_schema=False)
    app.include_router(api_health.public, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    for kind in (DeskError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, error_response)
    return app
