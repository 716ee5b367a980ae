"""Document → Notice, with the findings of reading it. The checks of the finished values are in checks/."""

from collections.abc import Collection
from dataclasses import dataclass

from extract.document import Document
from extract.language.tagging import Learned
from extract.language.tokens import Token
from extract.mentions.gather import Mentions, gather
from normalize.accounting import Entry, account, report_unread
from normalize.fields.actions import read_actions, record_actions
from normalize.fields.basket import BasketReader
from normalize.fields.head import read_company, read_language, read_part, read_rule_references, read_sequence
from normalize.fields.hedged import warn_of_hedges
from normalize.fields.identity import read_identity, warn_of_unplaced_isins
from normalize.fields.inference import Inference
from normalize.fields.kind import is_corporate_action, warn_if_in_doubt, warn_of_another_exchange
from normalize.fields.own_factors import read_own_steps, set_own_factors_apart
from normalize.fields.products import read_products, read_successors
from normalize.fields.published import read_not_adjusted, read_published
from normalize.fields.reference import read_reference_changes, table_cells
from normalize.fields.status import read_exempt_products
from normalize.fields.steps import choose_method, read_steps
from normalize.fields.terms import read_terms
from normalize.fields.timing import read_issue_date, read_roles, read_timing
from normalize.ledger import Ledger, Verdict
from normalize.page_doubts import report_page_doubts
from normalize.schema import Action, Language, Notice, Published, Terms
from normalize.sentence_accounting import Judgement, judge_sentences
from normalize.unread_sentences import report_unread_sentences
from normalize.values.codes import Codes
from normalize.values.identifiers import Isins
from normalize.values.numbers import NumberReader
from normalize.values.second_reads import warn_of_disputes


@dataclass(frozen=True)
class Reading:
    """A Notice with how it came about."""

    notice: Notice
    verdicts: list[Verdict]
    entries: list[Entry]
    judgements: list[Judgement]


def assemble(document: Document, known_isins: Collection[str] = (), learned: Learned = ()) -> Reading:
    mentions, ledger = gather(document, learned), Ledger(document)
    language = read_language(mentions, ledger)
    numbers = NumberReader(mentions.tokens, language)
    actions, inferred = read_actions(mentions, numbers, document.text)
    entries: list[Entry] = []
    judgements: list[Judgement] = []
    if is_corporate_action(mentions, actions):
        notice = _corporate_action(mentions, actions, inferred, language, known_isins, numbers, ledger)
        warn_of_hedges(notice, mentions.items, ledger)
        entries = account(notice, mentions, numbers, ledger)
        judgements = judge_sentences(notice, mentions, entries, ledger)
    else:
        notice = Notice(kind="other", language=language, issue_date=read_issue_date(mentions, ledger))
        warn_if_in_doubt(mentions, ledger)
    unread = report_unread(entries, ledger)
    unread += report_unread_sentences(judgements, len(unread), ledger)
    warn_of_disputes(ledger)
    report_page_doubts(ledger)
    sentences = tuple(judgement.sentence for judgement in judgements)
    found = {"unread": unread, "sentences": sentences, "evidence": ledger.evidence, "findings": tuple(ledger.findings)}
    return Reading(notice.model_copy(update=found), ledger.verdicts, entries, judgements)


def _corporate_action(
    mentions: Mentions,
    actions: dict[Action, Token],
    inferred: Inference | None,
    language: Language,
    known_isins: Collection[str],
    numbers: NumberReader,
    ledger: Ledger,
) -> Notice:
    mentions, own_factors = set_own_factors_apart(mentions, numbers)
    isins, codes = Isins(mentions, known_isins, ledger), Codes(mentions, ledger)
    timing = read_timing(mentions, actions, ledger)
    company = read_company(mentions, ledger)
    successors = read_successors(mentions, codes, numbers, ledger)
    products = read_products(mentions, codes, isins, successors, ledger)
    published = read_published(mentions, codes, numbers, ledger)
    terms, r_factor = read_terms(
        mentions, actions, [company or "", *(p.code for p in products)], published, numbers, ledger
    )
    rows = table_cells(mentions)
    has_figures = published != Published()
    method = choose_method(mentions, actions, terms, has_factor=r_factor is not None, has_figures=has_figures)
    steps = read_steps(method, r_factor, actions, timing, BasketReader(mentions, rows, isins, numbers, ledger))
    steps += read_own_steps(own_factors, mentions, len(steps), codes, numbers, ledger)
    basket = steps[0].basket if steps else None
    identity = read_identity(mentions, rows, actions, basket.isin if basket else None, isins, ledger)
    if identity.isin is None:
        warn_of_unplaced_isins(mentions, isins, ledger)
    # The prices of a close-out are no adjusted figures.
    is_result = (has_figures and not (method and method[0] == "fair_value")) or (
        r_factor is not None and _has_final_price(mentions, terms)
    )
    if is_result:
        published = published.model_copy(update={"not_adjusted": read_not_adjusted(mentions, codes)})
    part, parts = read_part(mentions, ledger) if is_result else (None, None)
    all_actions = record_actions(actions, inferred, identity, mentions, ledger)
    if source := ledger.evidence.get("/steps/0/r_factor" if is_result else "/actions/0") or next(
        iter(ledger.evidence.values()), None
    ):
        ledger.evidence["/kind"] = source.model_copy(update={"how": "derived"})
    warn_of_another_exchange(mentions, ledger)
    return Notice(
        kind="result" if is_result else "notice",
        language=language,
        sequence=read_sequence(mentions, ledger),
        result_part=part,
        result_parts=parts,
        issue_date=timing.issue_date,
        effective_date=timing.effective_date,
        dates=read_roles(mentions, timing, ledger),
        page_date=timing.page_date,
        date_to_be_announced=timing.to_be_announced,
        event_status=timing.status,
        company=company,
        isin=identity.isin,
        new_name=identity.new_name,
        new_isin=identity.new_isin,
        actions=all_actions,
        rule_references=read_rule_references(mentions, ledger),
        products=products,
        exempt_products=() if is_result else read_exempt_products(mentions, codes, ledger),
        terms=terms,
        steps=steps,
        reference_changes=read_reference_changes(rows, mentions.tables.unread, isins, codes, ledger),
        successors=successors,
        published=published,
    )


def _has_final_price(mentions: Mentions, terms: Terms) -> bool:
    return bool(terms.closing_price or terms.received_share_price) or mentions.first("result") is not None
