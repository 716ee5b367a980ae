import pytest

from eurex_notices.adjusting import AdjustmentRefusedError
from tests.engine.builders import (
    BASKET,
    OTHER,
    SHARE,
    THIRD,
    adjusted,
    after,
    codes,
    delivered,
    future,
    notice,
    option,
    terms,
)


def basket(*components, **step):
    parts = [{"isin": isin, "quantity": quantity} for isin, quantity in components]
    return {"method": "basket", "basket": {"isin": BASKET, "components": parts}} | step


THREE = basket((SHARE, "1"), (OTHER, "1"), (THIRD, "0.5"))
REMOVAL = notice("spin_off", steps=[THREE, {"method": "r_factor", "removed_isin": OTHER}])


def test_spin_off_keeps_the_figures_and_changes_the_underlying():
    change = {"code_old": "OPT", "code_new": "OPTB"}
    event = notice("spin_off", steps=[basket((SHARE, "1"), (OTHER, "0.125"))], reference_changes=[change])
    result = adjusted(event, option(), future())
    columns = ("product", "strike", "version", "contract_size", "underlying_isin")
    assert after(result, *columns) == ("OPTB", "20.00", 0, "100", BASKET)
    assert after(result, "product", "settlement_price", row=1) == ("FUT", "21.5000")
    assert delivered(result) == [(SHARE, "100", "0"), (OTHER, "12", "0.5")]


@pytest.mark.parametrize(
    ("step", "given", "shares"),
    [
        (basket((THIRD, "1"), (OTHER, "2.28")), {}, "228"),
        (basket((THIRD, "1"), (SHARE, "0.2")), {}, "228"),
        (basket((THIRD, "1"), (SHARE, "0.2"), (OTHER, "1")), {}, "328"),
        (basket(), {"components": f"{THIRD}=1 {SHARE}=0.2"}, "228"),
    ],
)
def test_component_merges(step, given, shares):
    event = notice("merger basket_change", steps=[step], terms=terms(ratio="5:57"), new_isin=OTHER)
    assert delivered(adjusted(event, given=given)) == [(THIRD, "100", "0"), (OTHER, shares, "0")]


@pytest.mark.parametrize(
    "given",
    [
        {"r_factor": "0.75"},
        {f"price:{BASKET}": "12", f"price:{OTHER}": "3"},
        {f"price:{SHARE}": "7", f"price:{THIRD}": "4", f"price:{OTHER}": "3"},
        {"price:basket": "12", f"price:{OTHER}": "240GBX", "fx:EURGBP": "0.8"},
        {"price:basket": "12", f"price:{OTHER}": "240", "fx:EURGBP": "0.8"},
        {"price:basket": "12", f"price:{OTHER}": "2.40", "fx:EURGBP": "0.8"},
    ],
)
def test_component_leaves(given):
    result = adjusted(REMOVAL, given=given)
    assert [part["quantity"] for part in result["basket"]] == ["1.333333", "0.666667"]
    assert delivered(result) == [(SHARE, "133", "0.3333"), (THIRD, "66", "0.6667")]
    assert after(result, "strike", "version", "contract_size") == ("20.00", 0, "100")
    assert ("currency_assumed" in codes(result)) == (given.get(f"price:{OTHER}") in ("240", "2.40"))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, f"--price {SHARE}=X.*--price {OTHER}=X.*--price {THIRD}=X.*--fx EURGBP=X.*--r-factor X"),
        ({"price:basket": "12"}, f"^give --price {OTHER}=X[^=]*\\. Add"),
        ({"price:basket": "12", f"price:{OTHER}": "240GBX"}, "give --fx EURGBP=X"),
        ({"price:basket": "12", f"price:{OTHER}": "240"}, "check the prices and their units"),
        ({"r_factor": "1.5"}, "below 1"),
    ],
)
def test_removal_says_what_it_lacks(given, message):
    with pytest.raises(AdjustmentRefusedError, match=message):
        adjusted(REMOVAL, given=given)


@pytest.mark.parametrize("order", [1, -1])
def test_a_result_prints_the_quantities_after_the_removal(order):
    steps = [basket((None, "1.466616"), (None, "1.466616")), {"method": "r_factor", "r_factor": "0.68184153"}]
    result = adjusted(notice("spin_off", kind="result", steps=steps[::order]))
    assert delivered(result) == [(None, "146", "0.6616")] * 2
    assert (after(result, "strike"), codes(result)) == (("20.00",), ["component_without_isin"])


@pytest.mark.parametrize(
    "event",
    [
        notice("spin_off", steps=[THREE, {"method": "r_factor", "r_factor": "0.75"}]),
        notice("spin_off", steps=[THREE, {"method": "r_factor", "r_factor": "0.75", "removed_isin": BASKET}]),
        notice("spin_off", "0.75", kind="result"),
    ],
)
def test_a_factor_that_may_be_a_baskets_never_changes_strikes(event):
    with pytest.raises(AdjustmentRefusedError, match="basket"):
        adjusted(event)


def test_a_missing_quantity_follows_from_the_ratio_or_is_asked_for():
    steps = [basket((SHARE, None), (OTHER, None))]
    result = adjusted(notice("spin_off", steps=steps, terms=terms(ratio="20:1")))
    assert (delivered(result), codes(result)) == ([(SHARE, "100", "0"), (OTHER, "5", "0")], ["quantity_derived"])
    with pytest.raises(AdjustmentRefusedError, match="--component ISIN=X"):
        adjusted(notice("spin_off", steps=steps))
