"""Patterns stay readable: whatever goes beyond these limits gets a name under `[parts]`."""

import re
import tomllib

import pytest

from tests.notices import ROOT

MOST_FEATURES_IN_A_RULE, MOST_FEATURES_IN_A_PART, MOST_LOOK_AROUNDS = 9, 12, 2
FILES = sorted((ROOT / "extract" / "mentions").rglob("*.toml"))
COMMON_PARTS = tomllib.loads((ROOT / "extract" / "language" / "parts.toml").read_text("utf-8"))


def token_tests(pattern):
    """What the pattern asks of each token. A list of words in quotes counts as one feature."""
    bare = re.sub(r"\{\d+,\d+\}|\w+=|\(\?<?[=!]", " ", re.sub(r"'[^'\s]+'", "words", pattern))
    return re.findall(r"[\w.*<>!&|]*[\w>]", bare)


def faults(pattern, *, is_part):
    tests = token_tests(pattern)
    features = sum(len(re.split(r"[|&]", test)) for test in tests)
    is_a_list = is_part and len(tests) == 1 and "&" not in tests[0]
    found = {
        "too many features": features > (MOST_FEATURES_IN_A_PART if is_part else MOST_FEATURES_IN_A_RULE)
        and not is_a_list,
        "too many look-arounds": len(re.findall(r"\(\?<?[=!]", pattern)) > MOST_LOOK_AROUNDS,
        "& and | in one token": any("&" in test and "|" in test for test in tests),
        "more than one & in a token": not is_part and any(test.count("&") > 1 for test in tests),
    }
    return [fault for fault, holds in found.items() if holds]


def patterns_of(rule_set):
    for name, rule in rule_set.items():
        for value in [rule] if name == "target" else (rule.get(key, []) for key in ("pattern", "if", "unless")):
            yield from [value] if isinstance(value, str) else value


def load(path):
    sets = tomllib.loads(path.read_text("utf-8"))
    parts = sets.pop("parts", {})
    return parts, [pattern for rule_set in sets.values() for pattern in patterns_of(rule_set)]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_no_pattern_or_part_is_too_dense(path):
    parts, patterns = load(path)
    found = {pattern: faults(pattern, is_part=False) for pattern in patterns}
    found |= {part: faults(part, is_part=True) for part in (COMMON_PARTS | parts).values()}
    assert {pattern: why for pattern, why in found.items() if why} == {}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_part_is_used_and_hides_no_common_one(path):
    parts, patterns = load(path)
    used = set(re.findall(r"<(\w+)>", " ".join([*patterns, *parts.values()])))
    assert parts.keys() - used == set()
    assert parts.keys() & COMMON_PARTS.keys() == set()


@pytest.mark.parametrize(
    ("pattern", "fault"),
    [
        ("a b c d e f g|h i j @", "too many features"),
        ("(?<! a) (?<= b) @ (?! c)", "too many look-arounds"),
        ("cue=a|b&!c @", "& and | in one token"),
        ("a&!b&!c{0,3} @", "more than one & in a token"),
    ],
)
def test_the_limits_bite(pattern, fault):
    assert faults(pattern, is_part=False) == [fault]
