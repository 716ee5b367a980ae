"""Every rule fires on its examples in a real reading, and asks only for what exists."""

import re
import tomllib
from typing import get_args

import pytest

from extract.language.features import CLASSES, MARKS, SHAPES, TRAITS
from extract.language.rules import Rule, RuleSet
from extract.language.tokens import Kind
from extract.language.vocabulary import vocabulary
from tests.notices import ROOT, read

SETS = [
    RuleSet(".".join(path.parent.relative_to(ROOT).parts), path.stem, name)
    for path in sorted((ROOT / "extract" / "mentions").rglob("*.toml"))
    for name in tomllib.loads(path.read_text("utf-8"))
    if name != "parts"
]
RULES = [rule for rule_set in SETS for rule in rule_set.rules]
TITLE = "Velden Werke AG: Stock Split\n\n"


def cases(key):
    return [pytest.param(rule, text, id=rule.name) for rule in RULES for text in rule.source.get(key, ())]


@pytest.fixture
def fires(monkeypatch):
    """For each place in square brackets, whether the rule matched there."""
    hits, match = [], Rule.match

    def recording(rule, sentence, start, end):
        hit = match(rule, sentence, start, end)
        hits.extend([(rule.name, sentence.tokens[start].start, sentence.tokens[end - 1].end)] if hit else [])
        return hit

    def run(rule, example):
        marked = example if rule.name.startswith("title.") or "AG: " in example else TITLE + example
        read(re.sub(r"[][]", "", marked))
        starts = [bracket.start() - 2 * number for number, bracket in enumerate(re.finditer(r"\[", marked))]
        return [any(name == rule.name and first <= start < last for name, first, last in hits) for start in starts]

    monkeypatch.setattr(Rule, "match", recording)
    return run


@pytest.mark.parametrize(("rule", "example"), cases("examples"))
def test_example(fires, rule, example):
    assert set(fires(rule, example)) == {True}


@pytest.mark.parametrize(("rule", "example"), cases("not_for"))
def test_counter_example(fires, rule, example):
    assert set(fires(rule, example)) == {False}


def test_each_rule_has_an_example_and_a_name_of_its_own():
    assert [rule.name for rule in RULES if not rule.source.get("examples")] == []
    assert len({rule.name for rule in RULES}) == len(RULES)
    assert {key for rule in RULES for key in rule.source} <= {
        "pattern",
        "gives",
        "weight",
        "if",
        "unless",
        "examples",
        "not_for",
    }


def test_patterns_ask_only_for_features_that_exist():
    concepts = {tag for tags in vocabulary().concepts.values() for tag in tags} | {"function", "legal_form"}
    known = {
        "_",
        "PLAIN",
        "number_word",
        "COUNT",
        *concepts,
        *(f"{tag.partition('.')[0]}.*" for tag in concepts),
        *TRAITS,
        *CLASSES,
        *SHAPES,
        *MARKS,
    }
    known |= {kind.upper() for kind in get_args(Kind)}
    assert all(rule.patterns and rule.conditions is not None for rule in RULES)
    asked = {feature for rule in RULES for feature in rule.parser.features if not feature.startswith("'")}
    assert asked - known == set()
