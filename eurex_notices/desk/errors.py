"""Why the desk would not do something. Each message is one line for the user."""


class DeskError(Exception):
    http_status = 400
    code = "bad_request"


class NotLoggedInError(DeskError):
    http_status = 401
    code = "not_logged_in"


class ForbiddenError(DeskError):
    http_status = 403
    code = "forbidden"


class NotFoundError(DeskError):
    http_status = 404
    code = "not_found"


class RefusedError(DeskError):
    """The request is understood, and the document's state does not allow it."""

    http_status = 409
    code = "refused"


class StaleError(RefusedError):
    """The document has changed since the user loaded it."""

    code = "stale"


class TooLargeError(DeskError):
    http_status = 413
    code = "too_large"


class InvalidInputError(DeskError):
    http_status = 422
    code = "invalid"


class LockedOutError(DeskError):
    http_status = 429
    code = "locked_out"


class StorageError(DeskError):
    """The disk is full, or the home folder or its database cannot be used."""

    http_status = 507
    code = "storage"
