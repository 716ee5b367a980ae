"""The shared corpus, where it lies beside the repository."""

import json
from pathlib import Path

import pytest

from normalize.schema import Notice

SHARED = Path(__file__).resolve().parents[3] / "shared"
CORPUS = SHARED / "corpus"
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared is not here")


def labelled(folder):
    """(name, label, the Notice that the label describes) for each document of a folder."""
    for path in sorted((CORPUS / folder).glob("*.expected.json")):
        label = json.loads(path.read_text("utf-8"))
        yield path.name.removesuffix(".expected.json"), label, Notice.model_validate(_first_choices(label))


def _first_choices(value):
    if isinstance(value, list):
        return [_first_choices(item) for item in value]
    if isinstance(value, dict):
        return value["any_of"][0] if "any_of" in value else {key: _first_choices(item) for key, item in value.items()}
    return value
