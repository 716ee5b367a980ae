"""Compares a Notice with what is expected of it, value by value.

An expectation may leave keys out. One that has `schema_version` is a Notice as it was once read or confirmed, and
must be met exactly. Any other is a label, which allows for other ways to state the same fact.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from eurex_notices.notice_files import ANNOTATIONS
from normalize.schema import ABOUT_THE_READING, SIDE_EFFECTS, Notice

_NOT_COMPARED = ANNOTATIONS | ABOUT_THE_READING | {"schema_version"}
_NAMES = {"company", "new_name", "name", "name_old", "name_new"}
_FIGURES = {
    "r_factor",
    "quantity",
    "contract_size",
    "before",
    "after",
    "amount",
    "strike",
    "held",
    "received",
    "exchange_rate",
}
_ROW_KEYS = {"products": "code", "reference_changes": "code_old", "dates": "role"}
_LEGAL_FORMS = ("ag", "se", "sa", "nv", "plc", "spa", "oyj", "ab", "ltd", "inc", "kgaa", "group", "holding")
_ONLY_LEGAL_FORMS = re.compile(f"(?:{'|'.join(_LEGAL_FORMS)})*")


@dataclass(frozen=True)
class Fact:
    path: str  # a JSON pointer; rows of products and reference changes go by their code
    expected: Any
    found: Any
    right: bool

    @property
    def field(self) -> str:
        """What accuracy is reported by: terms.ratio, products.type, steps.r_factor."""
        parts = self.path.split("/")[1:]
        name = parts[1:2] if parts[0] in ("terms", "published") else parts[2:3]
        return ".".join([parts[0], *name])


def warned_fields(notice: Notice) -> list[str]:
    paths = (finding.path for finding in notice.findings if finding.severity != "info")
    return sorted({path.split("/")[1] for path in paths if path.startswith("/")})


def compare(expected: dict[str, Any], notice: Notice) -> list[Fact]:
    exact, found = "schema_version" in expected, notice.model_dump(mode="json", exclude={"evidence"})
    comparison = _Comparison(exact)
    supplied = expected["supplied"] if isinstance(expected.get("supplied"), dict) else {}
    warned, wanted = warned_fields(notice), _as_list(expected.get("warns"))
    of_sentences = all(f.code == "unread_sentence" for f in notice.findings if f.path.startswith("/unread"))
    if exact and "exempt_products" not in expected and "unread" not in wanted and of_sentences:
        # The version that wrote this did not account for sentences.
        warned = [field for field in warned if field != "unread"]
    if exact and "dates" not in expected:
        # The version that wrote this knew no unread items, and warned of a result without an ex date.
        is_remark = notice.kind == "result" and notice.effective_date is None
        wanted = [field for field in wanted if field in warned or not (is_remark and field == "effective_date")]
        warned = [field for field in warned if field in wanted or field not in ("unread", "dates")]
        # Nor did it note that a reviewer had taken the page's date for the ex date.
        if is_remark and expected.get("effective_date") == expected.get("page_date"):
            supplied = supplied | {"/effective_date": None}
    facts = [
        fact
        for key, value in expected.items()
        if key not in _NOT_COMPARED
        for fact in comparison.facts_allowing(supplied, key, value, found.get(key))
    ]
    facts += [Fact(f"/warns/{field}", True, field in warned, field in warned) for field in wanted]
    if exact and "warns" in expected:
        allowed = [*wanted, *_as_list(expected.get("may_warn"))]
        facts += [Fact(f"/warns/{field}", False, True, False) for field in warned if field not in allowed]
    return facts


def _wrong(facts: list[Fact]) -> int:
    return sum(not fact.right for fact in facts)


def _reverted(value: Any, pointer: str, read: dict[str, Any]) -> Any:
    """With what was `read` in place of each supplied value. A row that was not read at all is left out."""
    if pointer in read or not read:
        return read.get(pointer, value)
    if isinstance(value, list):
        rows = (_reverted(row, f"{pointer}/{number}", read) for number, row in enumerate(value))
        return [row for row in rows if row is not None]
    if isinstance(value, dict):
        parts = {name: _reverted(part, f"{pointer}/{name}", read) for name, part in value.items()}
        # A basket all of whose values were supplied was not read.
        return None if pointer.endswith("/basket") and parts != value and not any(parts.values()) else parts
    return value


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


@dataclass(frozen=True)
class _Comparison:
    exact: bool

    def facts_allowing(self, supplied: dict[str, Any], key: str, expected: Any, found: Any) -> list[Fact]:
        """A value that was supplied from outside may be read as it is expected, or as it was before."""

        def facts_without(left_out: dict[str, Any]) -> list[Fact]:
            return list(self.facts(f"/{key}", key, _reverted(expected, f"/{key}", left_out), found))

        left_out = {pointer: read for pointer, read in supplied.items() if f"{pointer}/".startswith(f"/{key}/")}
        best = facts_without(left_out)
        for pointer in list(left_out) if _wrong(best) else ():
            fewer = {other: read for other, read in left_out.items() if other != pointer}
            if _wrong(facts := facts_without(fewer)) < _wrong(best):
                best, left_out = facts, fewer
        return best

    def facts(self, path: str, key: str, expected: Any, found: Any) -> Iterator[Fact]:
        if isinstance(expected, dict) and "any_of" in expected:
            is_right = any(self._same(key, option, found) for option in _as_list(expected["any_of"]))
            yield Fact(path, expected, found, is_right)
        elif isinstance(expected, dict) and isinstance(found, dict) and key != "ratio" and "currency" not in expected:
            for name, value in expected.items():
                yield from self.facts(f"{path}/{name}", name, value, found.get(name))
        elif expected and isinstance(expected, list) and all(isinstance(row, dict) for row in expected):
            for label, wanted, row in self._paired(key, expected, _as_list(found)):
                yield from self.facts(f"{path}/{label}", key, wanted, row)
        else:
            yield Fact(path, expected, found, self._equal(key, expected, found))

    def _same(self, key: str, expected: Any, found: Any) -> bool:
        return all(fact.right for fact in self.facts("", key, expected, found))

    def _paired(self, key: str, expected: list[Any], found: list[Any]) -> Iterator[tuple[str, Any, Any]]:
        """Steps pair by position. Other rows pair with their equal, else by code, else in order with what is left."""
        identity, free = _ROW_KEYS.get(key), dict(enumerate(found))
        partners: dict[int, Any] = {}
        fullest_first = sorted(enumerate(expected), key=lambda item: -len(item[1]))
        for index, row in [] if key == "steps" else fullest_first:
            hit = next((at for at in (index, *free) if at in free and self._same(key, row, free[at])), None)
            if hit is not None:
                partners[index] = free.pop(hit)
        for index, row in enumerate(expected):
            code = row.get(identity)
            if index not in partners:
                hit = next((at for at in free if code is None or free[at].get(identity) == code), None)
                partners[index] = None if hit is None else free.pop(hit)
            yield str(code or index), row, partners[index]
        for at, row in free.items():
            yield str((identity and row.get(identity)) or at), None, row

    def _equal(self, key: str, expected: Any, found: Any) -> bool:
        if expected in (None, []) or found in (None, []):
            return expected in (None, []) and found in (None, [])
        try:
            if key == "actions":
                optional = () if self.exact else SIDE_EFFECTS
                return set(expected) <= set(found) <= {*expected, *optional}
            if isinstance(expected, list):
                return sorted(expected) == sorted(found)
            if key == "ratio":
                cross = (expected["received"], found["held"]), (found["received"], expected["held"])
                return len({_figure(first) * _figure(second) for first, second in cross}) == 1
            if isinstance(expected, dict):
                return self._same_money(expected, found)
            if key in _FIGURES:
                return _figure(expected) == _figure(found)
            if key in _NAMES and not self.exact:
                return _same_name(expected, found)
        except (AttributeError, InvalidOperation, KeyError, TypeError):  # a malformed expectation is not met
            return False
        return bool(expected == found)

    def _same_money(self, expected: dict[str, Any], found: dict[str, Any]) -> bool:
        if expected["currency"] is None and not self.exact:
            return _figure(expected["amount"]) == _figure(found["amount"])
        return _in_smallest_unit(expected) == _in_smallest_unit(found)


def _figure(value: Any) -> Decimal:
    return Decimal(str(value))


def _in_smallest_unit(money: dict[str, Any]) -> tuple[Decimal, str | None]:
    amount = _figure(money["amount"])
    return (amount * 100, "GBX") if money["currency"] == "GBP" else (amount, money["currency"])


def _same_name(first: str, second: str) -> bool:
    """Apart from case, punctuation and a legal form at the end."""
    shorter, longer = sorted((re.sub(r"\W", "", name.casefold()) for name in (first, second)), key=len)
    return bool(shorter) and longer.startswith(shorter) and bool(_ONLY_LEGAL_FORMS.fullmatch(longer, len(shorter)))
