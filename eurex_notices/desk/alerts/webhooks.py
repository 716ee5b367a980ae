"""Posts JSON to a web address exactly as it was given. Apprise and requests would both rewrite its query."""

import base64
import json
from http.client import HTTPException
from urllib.error import HTTPError, URLError
from urllib.parse import quote, unquote, urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from eurex_notices.desk.alerts import message as messages
from eurex_notices.desk.alerts.message import Failure, Message

_FROM_APPRISE = {"json": "http", "jsons": "https"}
_KEPT_AS_TYPED = "".join(map(chr, range(0x21, 0x7F)))


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def web_address(url: str) -> str | None:
    """Also of an Apprise JSON URL without settings of Apprise's own, in which format 0002 stored web addresses."""
    parts = urlsplit(url)
    if parts.scheme in _FROM_APPRISE.values():
        return url
    parameters = list(filter(None, parts.query.split("&")))
    if parts.scheme not in _FROM_APPRISE or not all(parameter.startswith("-") for parameter in parameters):
        return None
    query = "&".join(parameter[1:] for parameter in parameters)
    return parts._replace(scheme=_FROM_APPRISE[parts.scheme], query=query).geturl()


def post(url: str, message: Message) -> Failure | None:
    try:
        with build_opener(_NoRedirects).open(_request(url, message), timeout=messages.ANSWER_SECONDS):
            return None
    except HTTPError as error:
        with error:
            if 300 <= error.code < 400:
                return Failure(
                    f"It answered with a redirect ({error.code}), as a login page does. "
                    "Give the address that takes the alert itself."
                )
            return Failure(f"It was refused with status {error.code}.")
    except URLError as error:
        return Failure(f"It cannot be reached: {getattr(error.reason, 'strerror', None) or error.reason}.")
    except TimeoutError:
        return Failure(f"It took the alert, and gave no answer in {messages.ANSWER_SECONDS:g} seconds.", True)
    except (OSError, HTTPException, ValueError) as error:
        return Failure(f"The connection broke off ({type(error).__name__}).")


def _request(url: str, message: Message) -> Request:
    parts = urlsplit(url)
    headers = {"Content-Type": "application/json", "User-Agent": "eurex-notices", "Idempotency-Key": message.id}
    if parts.username:
        login = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
        headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
    path, query = (quote(part, _KEPT_AS_TYPED) for part in (parts.path, parts.query))
    address = parts._replace(netloc=parts.netloc.rpartition("@")[2], path=path, query=query, fragment="").geturl()
    # The first five are Apprise's JSON, which receivers already know.
    content = {"version": "1.0", "title": message.title, "message": message.body, "attachments": [], "type": "info"}
    return Request(address, json.dumps(content | {"id": message.id, "link": message.link}).encode(), headers)
