"""The engine's remedies name options of the command line. At the desk they are inputs."""

import re

_AS_IS = "the input to adjust the book as it is"
_INPUTS = {
    "take-printed": "the input to take Eurex's printed figure",
    "reapply": _AS_IS,
    "catch-up": _AS_IS,
    "as-of": "the book's date",
    "date": "the input for the effective date",
    "r-factor": "the input for the R-factor",
    "product": "the input for further products",
    "contract-size": "the input for the contract size",
}
_OPTION = re.compile(rf"--({'|'.join(_INPUTS)})(?![\w-])(?: CODE\b)?")


def for_the_desk(message: str) -> str:
    plain = message.replace("; --as-of with the book's date", "; the book's date").replace(" with --as-of", "")
    return _OPTION.sub(lambda option: _INPUTS[option[1]], plain)
