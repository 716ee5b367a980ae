import csv
import io
import json
import re
from html.parser import HTMLParser

import pytest
from openpyxl import load_workbook

from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.values.pointers import leaves
from eurex_notices.desk.web.app import STATIC
from tests.eurex_notices.desk.support import BOOK, ISIN, act, dividend, doubt, eventually, put, split


def give_book(api, text=BOOK):
    return api.post("/books", files={"file": ("book.csv", text)})


def adjust(api, document_id, inputs=None, book=BOOK):
    body = {"book": give_book(api, book).json()["id"], "inputs": inputs or {}}
    return api.post(f"/documents/{document_id}/adjustments", json=body)


def test_upload_list_read_correct_confirm_adjust_and_download(api, desk):
    desk.inbox.start()
    upload = {"file": ("notice.txt", split(findings=[doubt("/company")]).model_dump_json())}
    assert api.post("/documents", files=upload).json() == [{"id": 1, "file": "notice.txt", "duplicate": False}]
    assert api.post("/documents", files=upload).json()[0]["duplicate"]
    [listed] = eventually(lambda: api.get("/documents?q=nordwerk&kind=").json()["documents"])
    assert api.get("/documents/1").json()["notice"]["terms"]["ratio"] == {"held": "1", "received": "3"}

    edits = [{"path": "/terms/ratio/received", "value": "4"}, {"op": "remove", "path": "/products/1"}]
    corrected = api.patch("/documents/1", json={"revision": listed["revision"], "edits": edits}).json()
    stale = api.patch("/documents/1", json={"revision": listed["revision"], "edits": edits})
    assert (stale.status_code, stale.json()["code"]) == (409, "stale")
    assert adjust(api, 1).status_code == 409

    confirmation = {"revision": corrected["revision"]}
    assert api.post("/documents/1/confirm", json=confirmation).json()["code"] == "refused"
    confirmation["acknowledge"] = [finding["key"] for finding in corrected["findings"]]
    assert api.post("/documents/1/confirm", json=confirmation).json()["status"] == "confirmed"
    assert len(list(desk.store.home.outbox.iterdir())) == 2

    made = adjust(api, 1).json()
    assert made["outcome"]["r_factor"] == "0.25000000"
    download = f"/adjustments/{made['id']}/download?format="
    rows = list(csv.DictReader(io.StringIO(api.get(download + "csv").text)))
    assert [(row["strike"], row["contract_size"]) for row in rows] == [("15.00", "400.0000"), ("12.00", "100")]
    assert [row["status"] for row in api.get(download + "json").json()["rows"]] == ["adjusted", "unaffected"]
    assert load_workbook(io.BytesIO(api.get(download + "xlsx").content)).sheetnames
    assert api.get("/documents/1/history").json()[0]["action"] == "adjusted a book"


def test_the_engine_asks_for_what_it_needs_and_refuses_what_is_wrong(api, store):
    document_id = act(store, put(store, dividend()), "confirm").id
    price = f"price:{ISIN}"
    assert price in [needed["key"] for needed in api.get(f"/documents/{document_id}/inputs").json()]
    refusal = adjust(api, document_id).json()
    assert (refusal["code"], refusal["missing"][0]["key"]) == ("missing_inputs", price)
    for inputs in ({price: "dear"}, {price: "1.00"}, {price: "50", "decimal_mark": ";"}, {"colour": "red"}):
        assert adjust(api, document_id, inputs).json()["code"] == "invalid"
    assert "row 2" in adjust(api, document_id, {price: "50"}, BOOK.replace("60.00", "sixty")).json()["detail"]
    assert list(store.home.adjustments.iterdir()) == []
    assert adjust(api, document_id, {price: "50"}).json()["outcome"]["r_factor"] == "0.97000000"


def test_a_file_that_is_no_book_is_refused_and_not_kept(api, store):
    assert "no header row" in give_book(api, "just,some\nwords,here\n").json()["detail"]
    assert (api.get("/books").json(), list(store.home.originals.iterdir())) == ([], [])


def test_an_adjusted_book_is_withheld_once_its_notice_is_no_longer_the_last_word(api, store):
    first = act(store, put(store, split(sequence=1)), "confirm").id
    download = f"/adjustments/{adjust(api, first).json()['id']}/download"
    update = put(store, split(sequence=2, effective_date="2025-06-03"))
    assert (api.get(download).status_code, adjust(api, first).status_code) == (409, 409)
    [related] = api.get(f"/documents/{update}").json()["related"]
    assert related["differences"][0] == {
        "label": "Effective date",
        "path": "/effective_date",
        "here": "2025-06-03",
        "there": "2025-06-02",
    }
    act(store, update, "dismiss")
    assert api.get(download).status_code == 200
    act(store, first, "reopen")
    act(store, first, "confirm")
    assert "reopened since" in api.get(download).json()["detail"]


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("GET", "/documents/2", None, 404),
        ("GET", f"/documents/{10**30}", None, 404),
        ("GET", "/documents?after=-1", None, 422),
        ("GET", "/documents?first_day=0001-01-01&last_day=9999-12-31&q=%22", None, 200),
        ("GET", "/nothing", None, 404),
        ("PATCH", "/documents/1", b"{", 422),
        ("PATCH", "/documents/1", rb'{"revision": 1, "edits": [{"path": "/company", "value": "\ud800"}]}', 200),
        ("PATCH", "/documents/1", rb'{"revision": 1, "edits": [{"path": "/terms", "value": {"\ud800": 1}}]}', 422),
        ("POST", "/documents/1/dismiss", rb'{"revision": 1, "reason": "\ud800"}', 422),
        ("POST", "/documents/1/regroup", b'{"revision": 1, "join_document": 7}', 404),
        ("POST", "/documents", None, 422),
    ],
)
def test_odd_requests_get_a_plain_answer(api, store, method, path, body, status):
    put(store, split())
    response = api.request(method, path, content=body, headers={"Content-Type": "application/json"})
    assert response.status_code == status
    assert status == 200 or set(response.json()) == {"code", "detail"}


def test_the_description_covers_the_api_and_its_tokens(stranger):
    description = stranger.get("/api/openapi.json").json()
    operations = {entry["operationId"]: entry for path in description["paths"].values() for entry in path.values()}
    assert {"upload_documents", "list_documents", "read_document", "correct", "confirm", "adjust"} <= set(operations)
    assert all(operation["security"] for operation in operations.values())


def test_exports_and_the_original_are_downloads(api, store):
    document_id = put(store, split(), 'a"b\r\n<ü>.html', text="<script>alert(1)</script>")
    original = api.get(f"/documents/{document_id}/original")
    assert original.headers["content-type"] == "application/octet-stream"
    assert original.headers["content-disposition"].startswith("attachment")
    assert original.text.startswith("<script>")
    for file_format in ("json", "csv", "xml"):
        assert ISIN in api.get(f"/documents/{document_id}/export?format={file_format}").text
    assert api.get(f"/documents/{put(store, split(kind='other'))}/export?format=xml").status_code == 409


class Markup(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.addresses = set(), []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(name for name, _ in attributes)}
        self.addresses += [value for name, value in attributes if name in ("src", "href", "action")]


def test_users_text_stays_text_and_no_page_loads_from_outside(browser_client, store):
    text = "\"' marker='</script><marker>"
    findings = [doubt("/company", alternatives=[text]) | {"message": text}]
    put(store, split(company=text, findings=findings, evidence={"/company": {"raw": text}}), text, text)
    put(store, split(language="de", company=text, new_isin=text))
    confirmed = act(store, put(store, dividend(company=text)), "confirm").id
    book = browser_client.post("/api/books", files={"file": (text[:10], BOOK.replace("2025-09", text[2:]))}).json()
    body = {"book": book["id"], "inputs": {"r_factor": "0.9", "sheet": text}}
    assert browser_client.post(f"/api/documents/{confirmed}/adjustments", json=body).status_code == 201
    browser_client.post("/settings/tokens", data={"label": text})
    for path in ("/", f"/?q={text}", "/documents/1", "/documents/2", "/documents/3/adjust?result=1", "/settings"):
        page = browser_client.get(path)
        markup = Markup(page.text)
        assert (page.status_code, "marker" in page.text, "marker" in markup.tags) == (200, True, False), path
        assert all(re.match(r"/(?!/)|\?", address) for address in markup.addresses)
        assert page.headers["content-security-policy"].startswith("default-src 'self'")
    assert [path.name for path in STATIC.iterdir() if path.suffix != ".svg" and "://" in path.read_text()] == []


def test_every_value_of_a_notice_can_be_reached_on_the_page(browser_client, store):
    strikes = [{"before": str(1000 + row), "after": str(900 + row)} for row in range(300)]
    notice = split(
        steps=[
            {"method": "basket", "basket": {"components": [{"isin": ISIN}]}},
            {"method": "fair_value", "products": ["NWK"], "settlement_price": {"amount": "9.10"}},
        ],
        dates=[{"role": "record", "date": "2025-06-03"}],
        reference_changes=[{"code_old": "NWK"}],
        published={"strikes": strikes, "not_adjusted": ["NWKF"]},
    )
    page = browser_client.get(f"/documents/{put(store, notice)}").text
    paths = set(re.findall('data-path="(.+?)"', page))
    values = notice.model_dump(mode="json", exclude={"schema_version"})
    for pointer, _ in leaves(values):
        assert pointer in paths or pointer.rpartition("/")[0] in paths
    assert {"/terms/cash_per_share", "/reference_changes/0/name_new", "/steps/0/basket/isin"} <= paths
    assert {"/steps", "/successors", "/published/contract_sizes"} <= set(re.findall('data-table="(.+?)"', page))


def test_a_notice_that_may_not_adjust_leads_to_the_document_in_the_way(browser_client, store):
    first = act(store, put(store, split(sequence=1)), "confirm").id
    update = put(store, split(sequence=2))
    page = browser_client.get(f"/documents/{first}/adjust")
    assert page.url.path == f"/documents/{first}"
    assert f'no book is adjusted from here. <a href="/documents/{update}">' in page.text
    assert "waiting for review" in browser_client.get(f"/api/documents/{first}").json()["objection"]


def test_the_history_is_exported_whole_and_as_text(api, store):
    document_id = put(store, split(), "Maßnahme.txt")
    act(store, document_id, "correct", [Edit("replace", "/company", "=1+1"), Edit("replace", "/terms/ratio", "1:4")])
    rows = list(csv.DictReader(io.StringIO(api.get("/history").content.decode("utf-8-sig"))))
    assert rows[0]["action"] == "added the administrator robot"
    assert [(row["actor"], row["file"], row["before"], row["after"]) for row in rows[-2:]] == [
        ("reviewer", "Maßnahme.txt", "Nordwerk AG", "'=1+1"),
        ("reviewer", "Maßnahme.txt", "1 : 3", "1 : 4"),
    ]
    entries = [json.loads(line) for line in api.get(f"/history?format=jsonl&document={document_id}").iter_lines()]
    assert ({entry["document"] for entry in entries}, entries[-1]["after"]) == ({1}, {"held": "1", "received": "4"})
    assert api.get("/history?document=9").status_code == 404


def test_the_next_document_is_the_next_within_the_list_that_the_reviewer_came_from(browser_client, store):
    for notice in (split(), dividend(effective_date="2025-06-03"), split(effective_date="2026-06-02")):
        put(store, notice)

    def after(document_id, listing):
        address = f"/documents/{document_id}/next"
        return browser_client.get(address, params={"list": listing}, follow_redirects=False).headers["location"]

    assert (after(1, "/"), after(1, "/?view=open&action=split")) == ("/documents/2", "/documents/3")
    onward = "/documents/2/next?beyond=true&list="
    assert browser_client.get(onward + "/?action=special_dividend").url.path == "/documents/3"
    assert browser_client.get(onward + "/events/2").url.path == "/events/2"
    assert after(2, "/?action=special_dividend") == "/?action=special_dividend"
    assert (after(1, "/?action=nonsense"), after(1, "//elsewhere.example/?q=x")) == ("/documents/2", "/documents/2")
