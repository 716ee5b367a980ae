"""A list of products, which gives the sizes, types and decimals that a book leaves out."""

from collections.abc import Iterable
from pathlib import Path

from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from eurex_notices.books.errors import BookError

_OF_PRODUCT = ("type", "strike_decimals", "price_decimals", "underlying_isin", "currency")


class ProductList:
    """Its rows are like a book's. It may list every series, as Eurex's TA111 report does."""

    def __init__(self, path: Path, listed: Iterable[Series]) -> None:
        self.path = path
        self._products: dict[str, Series] = {}
        self._sizes: dict[tuple[str, int, bool], Series] = {}
        for series in listed:
            if series.product:
                self._add(series)
        if not (
            self._sizes or any(getattr(s, name) is not None for s in self._products.values() for name in _OF_PRODUCT)
        ):
            raise BookError("it gives no contract_size, type or decimals")

    def _add(self, listed: Series) -> None:
        _fill(self._products.setdefault(listed.product, listed.copy()), listed)
        if listed.contract_size:
            first = self._sizes.setdefault((listed.product, listed.version or 0, listed.is_lepo), listed)
            if first.contract_size != listed.contract_size:
                rows = f"rows {first.row} and {listed.row}"
                raise BookError(f"{rows} give two sizes for {listed.product} in version {listed.version or 0}")

    def underlyings(self) -> dict[str, str | None]:
        return {code: listed.underlying_isin for code, listed in self._products.items()}

    def complete(self, series: Series, remarks: Remarks) -> None:
        if listed := self._products.get(series.product):
            _fill(series, listed)
        version = series.version or 0
        # An adjustment gives a LEPO a size of its own.
        sized = self._sizes.get((series.product, version, series.is_lepo))
        sized = sized or (None if version else self._sizes.get((series.product, 0, False)))
        is_comparable = not series.history and (series.version is not None or not series.strike)
        if sized and series.contract_size is None:
            series.contract_size = sized.contract_size
        elif sized and series.contract_size != sized.contract_size and is_comparable:
            remarks.add(Remark.LIST_DIFFERS, f"{series.contract_size:f}, not {sized.contract_size:f}")


def _fill(series: Series, listed: Series) -> None:
    for name in _OF_PRODUCT:
        if getattr(series, name) is None:
            setattr(series, name, getattr(listed, name))
