"""Reads the notation of patterns, which docs/developing/wording.md describes."""

from collections.abc import Mapping

import regex

from extract.language.patterns import Choice, Look, Part, Pattern, Repeat, Side, Test, needs_of
from extract.language.sentences import TRAITS_AND_MARKS

_FEATURE = r"!?(?:'[^'\s]+'|<\w+>|[\w.]+(?:(?<=\.)\*)?)"
_PIECE = regex.compile(
    rf"""\s*(?:(?P<capture>\w+)=
    | (?P<open>\((?:\?<?[=!])?) | (?P<sign>[)/^$@])
    | (?P<test>{_FEATURE}(?:[|&]{_FEATURE})*)
    | (?P<repeat>[?*+]|\{{\d+,\d+\}}))""",
    regex.VERBOSE,
)
_TEST_PIECE = regex.compile(rf"([|&]?)({_FEATURE})")
_UNLIMITED = 10_000
_REPEATS = {"?": (0, 1), "*": (0, _UNLIMITED), "+": (1, _UNLIMITED)}


class PatternError(ValueError):
    pass


class Parser:
    """`parts` are named pieces of pattern, used as `<name>`."""

    def __init__(self, parts: Mapping[str, str]) -> None:
        self._sources = parts
        self._parsed: dict[str, Part] = {}
        self.features: set[str] = set()

    def pattern(self, source: str) -> Pattern:
        """`@X` is short for `(?= X) @`."""
        items = self._runs(self._pieces(source), closed=False)
        targets = [index for index, (_, part) in enumerate(items[0]) if part is None]
        if len(items) != 1 or len(targets) != 1:
            raise PatternError(f"a pattern needs one @, and / only within brackets: {source}")
        left, right = items[0][: targets[0]][::-1], items[0][targets[0] + 1 :]
        sides = (
            Side(tuple(part for _, part in side if part), tuple(name for name, _ in side), forward)
            for side, forward in ((left, False), (right, True))
        )
        return Pattern(next(sides), next(sides), needs_of(part for _, part in items[0] if part))

    def part(self, source: str) -> Part:
        if source not in self._parsed:
            self._parsed[source] = self._group(self._pieces(source), closed=False)
        return self._parsed[source]

    def test(self, source: str) -> Test:
        found = self.part(source)
        if not isinstance(found, Test):
            raise PatternError(f"only a test of one token can stand here: {source}")
        return found

    @staticmethod
    def _pieces(source: str) -> list[tuple[str, str]]:
        """Last first, so that they can be popped."""
        source = regex.sub(r"(?<!\S)@(\S+)", r"(?= \1 ) @", source)
        found = list(_PIECE.finditer(source))
        if "".join(match[0] for match in found) != source.rstrip():
            raise PatternError(f"this pattern cannot be read: {source}")
        return [(match.lastgroup or "", match[match.lastgroup or 0]) for match in reversed(found)]

    def _group(self, pieces: list[tuple[str, str]], *, closed: bool) -> Part:
        runs = tuple(tuple(part for _, part in run if part) for run in self._runs(pieces, closed=closed))
        return runs[0][0] if len(runs) == len(runs[0]) == 1 else Choice(runs)

    def _runs(self, pieces: list[tuple[str, str]], *, closed: bool) -> list[list[tuple[str, Part | None]]]:
        runs: list[list[tuple[str, Part | None]]] = [[]]
        while pieces and pieces[-1] != ("sign", ")"):
            name = pieces.pop()[1] if pieces[-1][0] == "capture" else ""
            kind, text = pieces.pop()
            if (kind, text) == ("sign", "/"):
                runs.append([])
            elif (kind, text) == ("sign", "@"):
                runs[-1].append(("", None))
            else:
                runs[-1].append((name, self._repeated(self._atom(kind, text, pieces), pieces)))
        if bool(pieces) != closed:
            raise PatternError("the brackets of a pattern do not pair off")
        del pieces[-1:]
        return runs

    def _atom(self, kind: str, text: str, pieces: list[tuple[str, str]]) -> Part:
        if kind == "open":
            inner = self._group(pieces, closed=True)
            return inner if text == "(" else Look(inner, behind="<" in text, wanted="=" in text)
        if kind == "sign":
            return Look(self.test("_"), behind=text == "^", wanted=False)
        if kind != "test":
            raise PatternError(f"{text} follows nothing that it could apply to")
        if text not in self._parsed:
            self._parsed[text] = self._test(text)
        return self._parsed[text]

    @staticmethod
    def _repeated(part: Part, pieces: list[tuple[str, str]]) -> Part:
        if not pieces or pieces[-1][0] != "repeat":
            return part
        text = pieces.pop()[1]
        least, most = _REPEATS.get(text) or map(int, text[1:-1].split(","))
        return Repeat(part, least, most)

    def _test(self, text: str) -> Part:
        groups: list[list[str]] = []
        for operator, feature in _TEST_PIECE.findall(text):
            groups += [] if operator == "&" else [[]]
            groups[-1].append(feature)
        if groups == [[text]] and text[0] == "<":
            return self.part(self._sources[text[1:-1]])
        plain = [group[0] for group in groups if len(group) == 1 and group[0][0] not in "!<"]
        # 'a|b' is short for 'a'|'b'.
        features = [f"'{word}" if name[0] == "'" else word for name in plain for word in name.strip("'").split("|")]
        self.features.update(features)
        joint = (group for group in groups if group[0] not in plain or len(group) > 1)
        tests = tuple(tuple((f[0] != "!", self.test(f.lstrip("!"))) for f in group) for group in joint)
        return Test(frozenset(features), tuple(TRAITS_AND_MARKS.intersection(features)), tests)
