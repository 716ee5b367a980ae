#!/usr/bin/env python3
"""Trains extract/language/screen.npz on the sentences in scripts/screen.

Needs scikit-learn, which the product does not. Each .txt file holds model-written, model-labelled sentences of one
meaning, one a line. The patterns add the plain wordings of the usual procedure, also with an exception at their end.
"""

import random
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize

from extract.language.screen import WEIGHTS
from extract.language.screen_features import features, plain_words
from extract.language.tagging import tag
from extract.language.tokens import tokenize

SOURCES = Path(__file__).parent / "screen"
DRAWS, ENDING_DRAWS = 22, 70
_CHOICE, _PART = re.compile(r"\(([^()]*)\)"), re.compile(r"<(\w+)>")


def written() -> Iterator[tuple[str, str]]:
    for path in sorted(SOURCES.glob("*.txt")):
        yield from ((path.stem, text) for text in path.read_text("utf-8").splitlines())


def drawn(chance: random.Random) -> Iterator[tuple[str, str]]:
    for path in sorted(SOURCES.glob("patterns-*.toml")):
        data = tomllib.loads(path.read_text("utf-8"))
        usual = [p for meaning, patterns in data["sentences"].items() if "stock" in meaning for p in patterns]
        usual = [pattern for pattern in usual if pattern.endswith(".")]
        for meaning, patterns in data["sentences"].items():
            for pattern in patterns:
                texts = dict.fromkeys(_one_of(pattern, data["parts"], chance) for _ in range(DRAWS))
                yield from ((meaning, text) for text in texts)
        for meaning, endings in data["endings"].items():
            for ending in endings * ENDING_DRAWS:
                yield meaning, _one_of(f"{chance.choice(usual)[:-1]}{ending}.", data["parts"], chance)


def _one_of(pattern: str, parts: dict[str, str], chance: random.Random) -> str:
    while _PART.search(pattern):
        pattern = _PART.sub(lambda part: parts[part[1]], pattern)
    while _CHOICE.search(pattern):
        pattern = _CHOICE.sub(lambda choice: chance.choice(choice[1].split("|")), pattern)
    return pattern[0].upper() + pattern[1:]


def features_of(text: str) -> set[str]:
    tokens = tag(tokenize(text))
    return features(tokens, plain_words(tokens))


def strength_of(feature: str) -> float:
    """A cue stands for many words, so it counts for more than one; pieces and pairs are many, and count for less."""
    if "+" in feature and feature[0] in "!#":
        return 0.7 if feature[0] == "!" else 0.5
    return {"~": 0.5, "!": 3, "#": 1.5}.get(feature[0], 1)


def main() -> None:
    meanings, texts = zip(*written(), *drawn(random.Random(1)), strict=True)
    counter = CountVectorizer(analyzer=features_of, min_df=3, binary=True)
    present = counter.fit_transform(texts)
    names = counter.get_feature_names_out()
    rarity = np.log(len(texts) / np.asarray(present.sum(axis=0))[0]) + 1
    strengths = (rarity * np.array([strength_of(name) for name in names])).astype(np.float16)
    model = LogisticRegression(C=30, max_iter=150)
    model.fit(normalize(present.multiply(strengths.astype(np.float32)).tocsr()), meanings)
    step = np.abs(model.coef_).max() / 127
    np.savez_compressed(
        str(WEIGHTS),
        features=np.frombuffer("\n".join(names).encode(), np.uint8),
        meanings=model.classes_.astype(str),
        weights=np.ascontiguousarray(np.round(model.coef_.T / step), np.int8),
        step=step,
        bias=model.intercept_,
        strengths=strengths,
    )
    print(f"{len(texts)} sentences, {len(names)} features")


if __name__ == "__main__":
    main()
