import pytest

from eurex_notices.arrivals.subjects import is_named_in
from normalize.schema import Notice


@pytest.mark.parametrize("company", ["Velden AG", "Velden GmbH", "Velden AS", "Velden Holding N.V."])
def test_a_company_is_named_without_its_legal_form(company):
    assert is_named_in(Notice(company=company), "Velden’s holders get one share.")
    assert not is_named_in(Notice(company=company), "Oster GmbH is known as the bidder.")
