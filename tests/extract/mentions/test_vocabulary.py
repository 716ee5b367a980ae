"""A slip in the vocabulary's files is named, and does not pass as a phrase that never matches."""

import re
from typing import get_args

import pytest

import extract.language.vocabulary as words
from normalize.schema import Action


@pytest.mark.parametrize(
    ("phrase", "remedy"),
    [
        ("one-off payment", "a space for its hyphen"),
        ("(extra|special payment", "brackets"),
        ("extra|special payment", "brackets"),
        ("((very|) special|extra) payment", "brackets"),
    ],
)
def test_a_phrase_that_is_wrongly_written(phrase, remedy):
    with pytest.raises(ValueError, match=f"{re.escape(phrase)}.*{remedy}"):
        words._expand(phrase)


def test_a_file_that_is_no_toml_is_named(tmp_path, monkeypatch):
    (tmp_path / "en.toml").write_text('phrases = ["a" "b"]\n')
    monkeypatch.setattr(words, "files", lambda _: tmp_path)
    with pytest.raises(ValueError, match=r"en\.toml.*line 1"):
        words._load("en")


def test_each_action_of_the_vocabulary_exists():
    concepts = {tag for tags in words.vocabulary().concepts.values() for tag in tags}
    assert {tag.removeprefix("action.") for tag in concepts if tag.startswith("action.")} - set(
        get_args(Action)
    ) == set()
