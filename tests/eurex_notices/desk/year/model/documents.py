"""What Eurex publishes about an event, as the JSON of a Notice."""

from tests.eurex_notices.desk.year.model.clearing_house import rounded
from tests.eurex_notices.desk.year.model.events import isin

_AMOUNTS = {"rights_issue": "subscription_price", "takeover": "cash_per_share"}
_METHODS = {
    "spin_off": "basket",
    "basket_change": "basket",
    "takeover": "fair_value",
    "delisting": "fair_value",
    "name_change": "reference_data",
    "isin_change": "reference_data",
}


def new_isin(event):
    return isin(f"DE000{event.company.isin[5:8]}{event.ex + 200}")


def notice(event, issued, effective, status="scheduled"):
    company, method = event.company, _METHODS.get(event.kind, "r_factor")
    step = {"method": method, "effective_date": effective}
    values = _common(event) | {
        "sequence": event.sequence,
        "issue_date": issued,
        "effective_date": effective,
        "event_status": status,
        "date_to_be_announced": status == "postponed",
        "isin": company.isin,
        "steps": [step],
        "reference_changes": [{"code_old": old, "code_new": new} for old, new in event.new_codes.items()],
    }
    if event.kind in ("merger", "isin_change"):
        values["new_isin"] = new_isin(event)
    if event.kind == "name_change":
        values["new_name"] = f"Neue {company.name}"
    if event.kind == "delisting":
        step["settlement_price"] = _euros(0)
    if event.kind == "spin_off":
        components = [
            {"name": company.name, "isin": company.isin, "quantity": "1"},
            {"name": "Abspaltung AG", "isin": _spun_off(company), "quantity": str(1 / event.terms["held"])},
        ]
        step["basket"] = {"isin": isin(f"DE000{company.isin[5:8]}900"), "components": components}
    if event.kind == "basket_change":
        rest = [{"name": company.name, "isin": company.isin, "quantity": rounded(1 / event.terms["factor"], 6)}]
        step["basket"] = {"isin": isin(f"DE000{company.isin[5:8]}900"), "components": rest}
        step |= {"r_factor": event.terms["factor"], "removed_isin": _spun_off(company)}
    return values


def result(event, dated, parts):
    """Results name no ISIN and no ex date. Only the first part prints the price and R."""
    adjustment = event.adjustment
    pairs = [(old, adjustment.successor(old)) for old in sorted({series for _, series in adjustment.before})]
    strikes = {(old.product, old.strike, old.version): new for old, new in pairs if old.call_put}
    rows = [
        {"product": code, "before": strike * 100, "after": new.strike * 100} | _versions(version)
        for (code, strike, version), new in strikes.items()
    ]
    sizes = {
        (old.product, old.version, old.size): {"product": old.product, "before": old.size, "after": new.size}
        | (_versions(old.version) if old.call_put else {})
        for old, new in pairs
    }
    first, *rest = (
        _common(event) | {"kind": "result", "page_date": dated, "published": {"strikes": _whole(rows[part::parts])}}
        for part in range(max(1, min(parts, len(rows))))
    )
    for number, part in enumerate((first, *rest) if rest else (), 1):
        part |= {"result_part": number, "result_parts": 1 + len(rest)}
    first["terms"]["closing_price"] = _euros(event.close)
    first["steps"] = [{"method": "r_factor", "r_factor": adjustment.r}]
    first["published"]["contract_sizes"] = list(sizes.values())
    return [first, *(part | {"terms": {}, "steps": [{"method": "r_factor"}]} for part in rest)]


def _common(event):
    terms, company = {}, event.company
    if "held" in event.terms:
        terms["ratio"] = {name: event.terms[name] for name in ("held", "received")}
    if "amount" in event.terms:
        terms[_AMOUNTS.get(event.kind, event.kind)] = _euros(event.terms["amount"])
    if "regular" in event.terms:
        terms["regular_dividend"] = _euros(event.terms["regular"])
    products = [{"code": code, "type": "future" if code in company.futures else "option"} for code in event.products]
    return {"language": "en", "company": company.name, "actions": [event.kind], "products": products, "terms": terms}


def _spun_off(company):
    return isin(f"DE000{company.isin[5:8]}800")


def _versions(before):
    return {"version_before": before, "version_after": before + 1}


def _whole(rows):
    return [row | {"before": int(row["before"]), "after": int(row["after"])} for row in rows]


def _euros(amount):
    return {"amount": amount, "currency": "EUR"}
