import importlib
import pkgutil
import re
from datetime import timedelta

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import update

from eurex_notices.desk import limits, web
from eurex_notices.desk.access import accounts, attempts
from eurex_notices.desk.store.account_tables import Credential, LoginAttempt
from eurex_notices.desk.store.base import now
from eurex_notices.desk.store.records import four_eyes
from eurex_notices.desk.web.app import create_app
from tests.eurex_notices.desk.support import PASSWORD, put, split

ROUTES = [
    (method, "/api" * module.name.startswith("api_") + re.sub(r"\{\w+\}", "1", route.path))
    for module in pkgutil.iter_modules(web.__path__)
    if (router := getattr(importlib.import_module(f"{web.__name__}.{module.name}"), "router", None))
    for route in router.routes
    for method in route.methods
    if route.path not in ("/login", "/setup")
]


def try_login(client, password=PASSWORD, name="reviewer", **more):
    return client.post("/login", data={"name": name, "password": password, **more})


def test_no_route_is_open_without_a_login(stranger, store):
    put(store, split())
    assert len(ROUTES) > 30
    for method, path in ROUTES:
        response = stranger.request(method, path, headers={"Authorization": "Bearer wrong"})
        expected = (401, "") if path.startswith("/api/") else (303, "/login")
        assert (response.status_code, response.headers.get("location", "")[:6]) == expected, path
        assert stranger.request(method, path).status_code == expected[0], path


def test_no_change_is_accepted_without_the_csrf_token(browser_client):
    for method, path in ROUTES:
        if method != "GET":
            assert browser_client.request(method, path, headers={"X-CSRF-Token": "wrong"}).status_code == 403, path


def test_a_form_carries_the_token_as_a_field(browser_client, store):
    token = browser_client.headers.pop("X-CSRF-Token")
    assert browser_client.post("/settings/four-eyes", data={"on": "true"}).status_code == 403
    assert browser_client.post("/settings/four-eyes", data={"on": "true", "csrf": token}).status_code == 200
    with store.read() as session:
        assert four_eyes(session)


@pytest.mark.parametrize("origin", ["http://elsewhere.example", "http://127.0.0.1:9999", "null"])
def test_another_site_cannot_post_even_a_login(browser_client, origin):
    browser_client.headers["Origin"] = origin
    assert try_login(browser_client).status_code == 403


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:1", 200), ("[::1]:8000", 200), ("DESK.example", 200), ("localhost.elsewhere.example", 400), ("", 400)],
)
def test_only_known_host_names_are_served(stranger, host, status):
    assert stranger.get("/login", headers={"Host": host}).status_code == status


def test_the_setup_link_works_once(stranger, store):
    with store.write() as session:
        key = accounts.new_setup_secret(session)
    form = {"key": key, "name": "Reviewer", "password": PASSWORD}
    assert stranger.post("/setup", data=form | {"key": ""}).status_code == 403
    assert "10 to 500 characters" in stranger.post("/setup", data=form | {"password": "short"}).text
    cookie = stranger.post("/setup", data=form).headers["set-cookie"]
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie
    assert stranger.get("/").status_code == 200
    assert stranger.post("/setup", data=form | {"name": "second-reviewer"}).status_code == 403
    with store.write() as session:
        assert accounts.new_setup_secret(session) is None
        assert [(account.name, account.admin) for account in accounts.all_accounts(session)] == [("reviewer", True)]


def test_no_secret_is_stored(api, browser_client, store):
    secrets = [PASSWORD, api.headers["Authorization"].split()[1], *browser_client.cookies.values()]
    stored = b"".join(path.read_bytes() for path in store.home.root.glob("desk.sqlite*"))
    assert b"$argon2id$" in stored
    assert [secret for secret in secrets if secret.encode() in stored] == []


def test_failed_logins_lock_the_name_for_a_while(browser_client, stranger, store):
    statuses = [try_login(stranger, "wrong").status_code for _ in range(limits.MAX_FAILED_LOGINS_PER_ACCOUNT)]
    assert set(statuses) == {401}
    assert try_login(stranger).status_code == 429
    with store.write() as session:
        session.execute(update(LoginAttempt).values(at=now() - limits.LOGIN_WINDOW - timedelta(seconds=1)))
    assert try_login(stranger).status_code == 303


def test_a_locked_name_costs_no_password_check(stranger, monkeypatch):
    checks = []
    monkeypatch.setattr(attempts, "password_matches", lambda *given: checks.append(given))
    statuses = [try_login(stranger).status_code for _ in range(limits.MAX_FAILED_LOGINS_PER_ACCOUNT + 3)]
    assert (statuses[-3:], len(checks)) == ([429] * 3, limits.MAX_FAILED_LOGINS_PER_ACCOUNT)


def test_failed_logins_under_many_names_lock_the_address(stranger):
    statuses = [
        try_login(stranger, name=f"name{n}").status_code for n in range(limits.MAX_FAILED_LOGINS_PER_ADDRESS + 1)
    ]
    assert statuses[-2:] == [401, 429]


@pytest.mark.parametrize(
    ("wanted", "given"),
    [("/documents/3", "/documents/3"), ("//elsewhere.example", "/"), ("/\\elsewhere.example", "/"), ("https://x", "/")],
)
def test_a_login_leads_only_to_the_desks_own_pages(browser_client, stranger, wanted, given):
    assert try_login(stranger, next=wanted).headers["location"] == given


def test_a_login_ends_with_logout(browser_client, stranger):
    stranger.cookies.update(browser_client.cookies)
    browser_client.post("/logout")
    assert stranger.get("/api/documents").status_code == 401


def test_a_login_expires_and_a_token_does_not(browser_client, api, store):
    with store.write() as session:
        session.execute(update(Credential).values(created_at=now() - limits.LOGIN_LIFETIME - timedelta(seconds=1)))
    assert (browser_client.get("/api/documents").status_code, api.get("/documents").status_code) == (401, 200)


def test_a_new_password_ends_other_logins(browser_client, stranger):
    try_login(stranger)
    change = {"current": "wrong", "new": "another long password"}
    assert browser_client.post("/settings/password", data=change).status_code == 401
    assert "Saved" in browser_client.post("/settings/password", data=change | {"current": PASSWORD}).text
    assert stranger.get("/api/documents").status_code == 401
    assert try_login(stranger, change["new"]).status_code == 303


def test_a_token_serves_the_api_alone_until_it_is_revoked(log_in, stranger):
    owner, colleague = log_in("reviewer"), log_in("second-reviewer")
    page = owner.post("/settings/tokens", data={"label": "nightly"}).text
    stranger.headers["Authorization"] = "Bearer " + re.search(r"en_[\w-]{40,}", page)[0]
    revocation = {"token_id": re.search(r'name="token_id" value="(\d+)"', page)[1]}
    assert (stranger.get("/api/documents").status_code, stranger.get("/settings").status_code) == (200, 303)
    assert colleague.post("/settings/tokens/revoke", data=revocation).status_code == 404
    owner.post("/settings/tokens/revoke", data=revocation)
    assert stranger.get("/api/documents").status_code == 401


def test_only_an_administrator_manages_accounts_and_rules(log_in, stranger):
    administrator, colleague = log_in("reviewer"), log_in("second-reviewer")
    form = {"name": "second-reviewer", "password": PASSWORD, "disabled": "true", "on": "true"}
    for path in ("/settings/accounts", "/settings/accounts/disable", "/settings/four-eyes"):
        assert colleague.post(path, data=form).status_code == 403
    assert administrator.post("/settings/accounts", data=form).status_code == 409
    assert administrator.post("/settings/accounts/disable", data=form | {"name": "reviewer"}).status_code == 409
    assert administrator.post("/settings/accounts/disable", data=form).status_code == 200
    assert colleague.get("/api/documents").status_code == try_login(stranger, name="second-reviewer").status_code == 401


@pytest.mark.parametrize("declared", [True, False])
def test_an_upload_past_the_limit_is_refused_and_nothing_is_kept(api, store, monkeypatch, declared):
    monkeypatch.setattr(limits, "MAX_UPLOAD_BYTES", limits.MEGABYTE)
    body = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n%s\r\n--b--\r\n'
    body %= b"x" * limits.MEGABYTE
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    response = api.post("/documents", content=body if declared else iter([body]), headers=headers)
    assert (response.status_code, response.json()["detail"]) == (413, "Larger than the limit of 1 MB")
    assert list(store.home.originals.iterdir()) == []


def test_an_upload_declared_too_large_is_refused_before_any_of_it_is_read(api):
    body = iter([b"unread"])
    headers = {"Content-Type": "multipart/form-data; boundary=b", "Content-Length": str(limits.MAX_UPLOAD_BYTES + 1)}
    assert api.post("/documents", content=(part for part in body), headers=headers).status_code == 413
    assert list(body) == [b"unread"]


def test_other_requests_have_a_small_limit(stranger):
    assert try_login(stranger, "x" * limits.MAX_REQUEST_BYTES).status_code == 413


def test_a_read_only_account_sees_everything_and_changes_nothing(browser_client, log_in, store):
    put(store, split())
    auditor = log_in("auditor")
    assert browser_client.post("/settings/accounts/role", data={"name": "auditor", "role": "read_only"}).is_success
    own = {"/logout", "/settings/password", "/settings/tokens", "/settings/tokens/revoke"}
    for method, path in ROUTES:
        if path not in own:
            answer = auditor.request(method, path)
            assert (answer.status_code == 403 and "read-only" in answer.text) == (method != "GET"), path
    page = auditor.get("/documents/1").text
    assert "Nordwerk AG" in page and "data-editable" not in page and 'id="confirm"' not in page

    token = re.search(r"en_[\w-]+", auditor.post("/settings/tokens", data={"label": "reports"}).text)[0]
    auditor.headers["Authorization"] = f"Bearer {token}"
    assert auditor.get("/api/documents/1").is_success
    assert auditor.post("/api/documents/1/confirm", json={"revision": 1}).status_code == 403


def test_only_an_administrator_gives_roles_and_the_last_one_stays(browser_client, log_in):
    colleague = log_in("second-reviewer")
    promotion = {"name": "second-reviewer", "role": "administrator"}
    assert colleague.post("/settings/accounts/role", data=promotion).status_code == 403
    assert browser_client.post("/settings/accounts/role", data=promotion | {"role": "king"}).status_code == 422
    demotion = {"name": "reviewer", "role": "read_only"}
    assert browser_client.post("/settings/accounts/role", data=demotion).status_code == 409
    assert browser_client.post("/settings/accounts/role", data=promotion).is_success
    assert colleague.post("/settings/accounts/role", data=demotion).is_success


@pytest.mark.parametrize(("trusted", "colleague_gets"), [([], 429), (["127.0.0.2"], 429), (["127.0.0.0/8"], 303)])
def test_forwarded_addresses_count_only_from_a_trusted_proxy(
    browser_client, desk, monkeypatch, trusted, colleague_gets
):
    monkeypatch.setattr(limits, "MAX_FAILED_LOGINS_PER_ADDRESS", 2)
    app = create_app(desk, trusted_proxies=trusted)
    proxy = TestClient(app, base_url="http://127.0.0.1", client=("127.0.0.1", 1), follow_redirects=False)
    for attempt, status in enumerate((401, 401, 429)):
        # The proxy appends the address that it saw to whatever the client claims.
        proxy.headers["X-Forwarded-For"] = f"192.0.2.{100 + attempt}, 192.0.2.1"
        assert try_login(proxy, "wrong", f"guess-{attempt}").status_code == status
    proxy.headers["X-Forwarded-For"] = "192.0.2.2"
    assert try_login(proxy).status_code == colleague_gets


def test_a_login_over_tls_gets_a_secure_cookie(browser_client, stranger):
    assert "Secure" not in try_login(stranger).headers["set-cookie"]
    stranger.headers["X-Forwarded-Proto"] = "https"
    assert "Secure" in try_login(stranger).headers["set-cookie"]


@pytest.mark.parametrize(("method", "path"), [("PATCH", "/book"), ("POST", "/book"), ("POST", "/documents")])
def test_only_files_get_the_limit_of_an_upload(api, method, path):
    answer = api.request(method, path, json={"options": {"sheet": "x" * limits.MAX_REQUEST_BYTES}})
    assert (answer.status_code, answer.json()["detail"]) == (413, "Larger than the limit of 1 MB")
