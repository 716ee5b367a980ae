"""Why a file could not become a Document. Each message is one line that names the cause."""


class UnreadableFileError(Exception):
    """The file is missing, empty, damaged, locked or of a type that is not read."""


class LimitExceededError(UnreadableFileError):
    """The file is past one of the limits in `extract.limits`."""


class OcrUnavailableError(UnreadableFileError):
    """The file needs OCR, and the engine or a language is missing. The message gives the remedy."""
