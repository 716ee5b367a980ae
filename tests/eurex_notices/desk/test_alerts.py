"""Alerts, sent to a mail server and a webhook receiver that the tests run on loopback."""

import io
from contextlib import closing
from datetime import date, timedelta

import pytest

from eurex_notices.desk.alerts import message, sending
from eurex_notices.desk.alerts.service import AlertService
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.inbox.intake import take_in
from eurex_notices.desk.inbox.reader import read_next
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import Alert, AlertTarget
from eurex_notices.desk.store.records import set_four_eyes
from eurex_notices.desk.workers import JobFailedError
from tests.eurex_notices.desk.day_support import FOUR_FOR_ONE, HEADER, OTHER, TODAY, TOMORROW, on, split
from tests.eurex_notices.desk.receivers import mail_server, webhook
from tests.eurex_notices.desk.support import act, eventually, put

LATER = trading_day(TODAY, 8)


@pytest.fixture
def hook():
    with webhook() as server:
        yield server


@pytest.fixture
def mail():
    with mail_server() as mailbox:
        yield mailbox


@pytest.fixture
def no_pause(monkeypatch):
    monkeypatch.setattr(sending, "FIRST_PAUSE", timedelta(0))


@pytest.fixture
def titles(run, hook, store):
    """Adds the webhook. Each call is a pass of a desk that has just started, and gives what it sent."""
    assert run("alerts", "add", hook.url).exit_code == 0

    def one_pass(today=TODAY):
        hook.received.clear()
        with closing(Store(store.home)) as restarted:
            AlertService(restarted).run_once(today)
        return [sent["title"] for sent in hook.received]

    return one_pass


def test_alerts_are_off_until_a_target_is_added(day, desk, store, run):
    day.give()
    put(store, split())
    desk.alerts.run_once()
    with store.read() as session:
        assert session.query(Alert).count() == 0
    assert "Alerts are off" in run("alerts", "list").stderr


def test_a_new_or_changed_event_that_touches_the_book_is_told_once(day, store, titles, hook):
    day.give(HEADER + OTHER)
    put(store, on(LATER, sequence=1))
    assert titles() == []
    day.give()
    assert titles() == ["New event: Nordwerk AG"]
    assert (hook.received[0]["path"], "Rows of the book: 2" in hook.received[0]["message"]) == (
        "/hook/s3cret?team=desk",
        True,
    )
    act(store, 1, "correct", [Edit("replace", "/company", "Nordwerk SE")])
    put(store, on(LATER, sequence=1, language="de"))
    day.give()
    assert titles() == []
    put(store, on(LATER, sequence=2, terms=FOUR_FOR_ONE))
    assert (titles(), titles()) == (["Changed event: Nordwerk AG"], [])


def test_an_event_due_on_the_next_trading_day_is_told_once_unless_it_is_done(day, store, titles):
    day.give()
    monday = date(TODAY.year + 2, 6, 10) - timedelta(date(TODAY.year + 2, 6, 10).weekday())
    put(store, on(monday))
    titles()
    assert titles(monday - timedelta(4)) == []
    assert (titles(monday - timedelta(3)), titles(monday)) == ([f"Due on {monday} and not done: Nordwerk AG"], [])
    day.release(day.confirmed(on(TOMORROW, company="Hafenbau SE", isin=None, products=[{"code": "HFB"}])))
    assert titles() == ["New event: Hafenbau SE"]


def test_files_set_aside_are_told_but_not_those_from_before(day, desk, store, run, hook):
    def set_aside(name):
        def refuse(*_):
            raise JobFailedError("It is no notice")

        take_in(store, io.BytesIO(name.encode()), name, "test")
        read_next(store, desk.adjuster, refuse)

    set_aside("old.pdf")
    run("alerts", "add", "-", typed=hook.url)
    set_aside("broken.pdf")
    (store.home.books / "night.csv").write_text("no book")
    desk.day.run_once()
    desk.alerts.run_once()
    desk.alerts.run_once()
    assert [sent["title"] for sent in hook.received] == ["Set aside: broken.pdf", "Set aside: night.csv"]
    assert "It is no notice" in hook.received[0]["message"]


def test_a_failing_target_is_shown_and_tried_again_and_holds_up_no_other(
    day, desk, store, titles, hook, mail, run, monkeypatch
):
    monkeypatch.setattr(sending, "FIRST_PAUSE", timedelta(0))
    run("alerts", "add", mail.url)
    day.give()
    put(store, on(LATER))
    hook.status = 503
    assert (titles(), len(mail)) == ([], 1)
    [problem] = desk.problems()
    assert ("json://127.0.0.1" in problem, "503" in problem, "s3cret" in problem) == (True, True, False)
    hook.status = 200
    assert (titles(), len(mail), desk.problems()) == (["New event: Nordwerk AG"], 1, [])


def test_a_companys_name_stays_text_in_a_mail(day, desk, store, run, mail):
    run("alerts", "add", mail.url)
    day.give()
    put(store, on(LATER, company="Łódź <b>AG</b>\r\nBcc: other@example.com"))
    desk.alerts.run_once()
    [(recipients, sent)] = mail
    assert (recipients, sent["Bcc"]) == (["ops@example.com"], None)
    assert sent["Subject"].startswith("New event: Łódź <b>AG</b>")
    assert sent.get_body(("html", "plain")).get_content_type() == "text/plain"


def test_targets_are_tested_listed_without_secrets_and_removed(run, hook):
    assert "no address for alerts" in run("alerts", "add", "ops at example").stderr
    run("alerts", "add", hook.url)
    assert "already" in run("alerts", "add", hook.url).stderr
    assert (run("alerts", "test").exit_code, len(hook.received)) == (0, 1)
    hook.status = 500
    assert run("alerts", "test").exit_code == 1
    assert run("alerts", "list").stdout.split()[::2] == ["1", "json://127.0.0.1"]
    assert (run("alerts", "remove", 1).exit_code, run("alerts", "list").stdout) == (0, "")


@pytest.fixture
def raised(store):
    """Raises an alert with this title for every target."""

    def add(*titles):
        with store.write() as session:
            for target in session.query(AlertTarget).all():
                session.add_all(Alert(target_id=target.id, key=title, title=title, body="Text") for title in titles)

    return add


def test_a_refused_recipient_holds_back_no_alert_and_repeats_none(desk, run, mail, raised, no_pause):
    run("alerts", "add", f"{mail.url},gone@example.com,risk@example.com")
    mail.refused.add("gone@example.com")
    raised("First", "Second")
    for _ in range(3):
        desk.alerts.run_once()
    got = sorted((recipients[0], sent["Subject"]) for recipients, sent in mail)
    assert got == [(f"{name}@example.com", title) for name in ("ops", "risk") for title in ("First", "Second")]
    [problem] = desk.problems()
    assert "not gone yet: 2. Recipient gone@example.com" in problem
    mail.refused.clear()
    desk.alerts.run_once()
    assert ([recipients for recipients, _ in mail[4:]], desk.problems()) == ([["gone@example.com"]] * 2, [])


def test_a_refused_alert_holds_back_no_later_one_and_can_be_given_up(desk, titles, hook, raised, run, no_pause):
    hook.refused.add("First")
    raised("First", "Second")
    assert titles() == ["Second"]
    raised("Third")
    assert (titles(), len(desk.problems())) == (["Third"], 1)
    run("alerts", "give-up", 1)
    hook.refused.clear()
    assert (titles(), desk.problems()) == ([], [])


def test_a_receiver_that_never_answers_gets_later_alerts_and_few_repeats(titles, hook, raised, no_pause, monkeypatch):
    monkeypatch.setattr(message, "ANSWER_SECONDS", 0.3)
    hook.slow.add("First")
    raised("First", "Second")
    assert titles() == ["First", "Second"]
    first_id = hook.received[0]["id"]
    assert (titles(), hook.received[0]["id"]) == (["First"], first_id)
    assert (titles(), titles()) == (["First"], [])


def test_a_slow_target_holds_up_no_other_and_gets_its_alert_once(desk, hook, mail, run, raised, no_pause):
    run("alerts", "add", hook.url)
    run("alerts", "add", mail.url)
    hook.slow.add("First")
    raised("First", "Second")
    desk.alerts.start()
    eventually(lambda: len(mail) == 2 and hook.received)
    assert [sent["title"] for sent in hook.received] == ["First"]
    hook.may_answer.set()
    eventually(lambda: len(hook.received) == 2)
    assert ([sent["title"] for sent in hook.received], desk.problems()) == (["First", "Second"], [])


@pytest.mark.parametrize("status", [302, 307])
@pytest.mark.parametrize("form", ["http://{}/hook", "json://{}/hook?+X-Team=desk"])
def test_a_redirect_to_a_login_page_is_not_sent(desk, hook, run, raised, status, form):
    run("alerts", "add", form.format(f"127.0.0.1:{hook.server_port}"))
    hook.status = status
    raised("First")
    desk.alerts.run_once()
    [problem] = desk.problems()
    assert ("redirect" in problem) == form.startswith("http")
    assert ("not gone yet: 1" in problem, hook.logins, run("alerts", "test").exit_code) == (True, 0, 1)


def test_a_web_address_is_called_as_it_was_given(hook, run):
    target = "/a%2Fb//c/?Sig=A%2Bb+c%3D%7E&sp=%2Frun&flag&format=x&k=1&k=2&empty=;x"
    run("alerts", "add", f"http://ops:p%40ss@127.0.0.1:{hook.server_port}{target}")
    assert run("alerts", "test").exit_code == 0
    assert (hook.received[0]["path"], hook.received[0]["login"]) == (target, "Basic b3BzOnBAc3M=")


def test_a_web_address_stored_by_format_0002_is_called_as_it_was_given(store, hook, run):
    with store.write() as session:
        session.add(AlertTarget(url=f"json://127.0.0.1:{hook.server_port}/hook?-Sig=A%2Bb&-flag"))
    assert (run("alerts", "test").exit_code, hook.received[0]["path"]) == (0, "/hook?Sig=A%2Bb&flag")
    assert "already" in run("alerts", "add", f"http://127.0.0.1:{hook.server_port}/hook?Sig=A%2Bb&flag").stderr


def test_links_have_the_desks_address(day, store, titles, hook, run):
    assert "such as https://" in run("alerts", "address", "desk.example").stderr
    assert run("alerts", "address", "https://desk.example/").stdout == "https://desk.example\n"
    day.give()
    put(store, on(LATER))
    titles()
    assert hook.received[0]["link"] == "https://desk.example/events/1"
    assert hook.received[0]["message"].endswith("On the desk: https://desk.example/events/1")


def test_each_request_that_waits_for_a_second_person_is_told_once(day, store, titles, hook):
    def links():
        return [sent["link"].split(":8000")[1] for _, sent in zip(titles(), hook.received, strict=True)]

    day.give()
    event = day.confirmed(on(LATER))
    titles()
    with store.write() as session:
        set_four_eyes(session, "test", True)
    day.step(event, "release", acknowledge=True)
    assert (links(), hook.received[0]["title"]) == (["/events/1"], "Waits for a second person: Nordwerk AG")
    other = put(store, on(LATER, company="Fremd AG", isin=None, products=[{"code": "FRD", "type": "option"}]))
    act(store, other, "confirm")
    assert (links(), links()) == (["/documents/2"], [])
    act(store, other, "dismiss")
    act(store, other, "decline")
    assert links() == []
    act(store, other, "dismiss")
    assert (links(), "reviewer asks to dismiss document 2" in hook.received[0]["message"]) == (["/documents/2"], True)


def test_an_administrator_sets_and_tests_alerts_in_the_browser(browser_client, log_in, hook):
    colleague = log_in("colleague")
    assert colleague.post("/settings/alerts", data={"url": hook.url}).status_code == 403
    assert browser_client.post("/settings/alerts", data={"url": "http://"}).status_code == 422
    page = browser_client.post("/settings/alerts", data={"url": hook.url}).text
    assert ("json://127.0.0.1" in page, "s3cret" in page) == (True, False)
    for step in ("test", "remove", "give-up", "address"):
        assert colleague.post(f"/settings/alerts/{step}", data={"target_id": 1}).status_code == 403
    assert "took the test message" in browser_client.post("/settings/alerts/test", data={"target_id": 1}).text
    hook.status = 401
    assert "refused with status 401" in browser_client.post("/settings/alerts/test", data={"target_id": 1}).text
    assert "json://" not in browser_client.post("/settings/alerts/remove", data={"target_id": 1}).text
