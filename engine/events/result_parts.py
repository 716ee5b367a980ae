"""A long result comes in numbered parts, which may break off within a product's table."""

from collections.abc import Sequence

from normalize.schema import Finding, Notice

_TABLES = ("contract_sizes", "strikes", "settlement_prices", "equalization_payments")


def continued(documents: Sequence[Notice]) -> list[Notice]:
    """The rows with which a part begins get the product with which the part before it ended."""
    whole, last_product = [], dict[int, str]()
    for document in documents:
        part = document.result_part or 0
        inherited = last_product.get(part - 1)
        if part and (code := document.products[-1].code if document.products else inherited):
            last_product[part] = code
        whole.append(_of_product(document, inherited) if inherited else document)
    return whole


def _of_product(part: Notice, code: str) -> Notice:
    tables = {
        name: tuple(row if row.product else row.model_copy(update={"product": code}) for row in rows)
        for name, rows in part.published
        if name in _TABLES
    }
    return part.model_copy(update={"published": part.published.model_copy(update=tables)})


def missing_parts(documents: Sequence[Notice]) -> Finding | None:
    """The last part is missed only if a title says how many there are."""
    given = {document.result_part for document in documents if document.result_part}
    if not given:
        return None
    if any(d.kind == "result" and not d.result_part and any(step.r_factor for step in d.steps) for d in documents):
        given.add(1)  # the first is not always numbered
    last = min(max(*given, *(document.result_parts or 0 for document in documents)), 99)
    missing = [str(number) for number in range(1, last + 1) if number not in given]
    if not missing:
        return None
    named = f"Parts {', '.join(missing[:-1])} and {missing[-1]}" if missing[1:] else f"Part {missing[0]}"
    message = f"{named} of the result {'are' if missing[1:] else 'is'} missing"
    message += ", and only the first prints R." if "1" in missing else ", so some of Eurex's figures are unknown."
    return Finding(code="part_missing", severity="warning", path="/published", message=f"{message} Add all its parts.")
