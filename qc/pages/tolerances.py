"""The page of the codes' rule sets, and of the project's own rules as they stood at each version."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from design.piles import PILE_KINDS, SITINGS, WATERS
from qc.actions.tolerances import COVER, RULE_SETS, copy_rules
from qc.changes.tolerances import STANDARDS
from qc.models import ProjectRule, RuleVersion
from qc.project_rules.versions import book_of
from qc.roles import RULE_MAKERS
from qc.tolerances.items import CONDITIONS, KINDS, PILE, unit_of
from qc.tolerances.judge import Rule, rule_set
from qc.tolerances.rulebook import FACTS, band_text, label_of
from wharfsite.projects.models import Member
from wharfsite.projects.signing import signature
from wharfsite.records.workbook import export
from wharfsite.reporting.reports import Section
from wharfsite.text import T, Text, figure, verbatim
from wharfsite.web.lists import Link
from wharfsite.web.pages import download, project_page, url

_TITLES = {
    "jts257-piles": T("Piles, JTS 257-2008"),
    "jtj291-works": T("Elements and deck, JTJ 291-98"),
    "jts257-works": T("Cover, sheet piles and the whole wharf, JTS 257-2008"),
}
_WORDS: dict[Any, Text] = {PILE: T("Pile"), True: T("Raked"), False: T("Vertical")}
_WORDS.update(chain(*(words.items() for words in (KINDS, CONDITIONS, PILE_KINDS, SITINGS, WATERS))))
_SIZES = FACTS | {"size_mm": T("Pile size")}
_SIGNS = {"above": ">", "up_to": "≤", "at_least": "≥", "below": "<"}


def _title(name: str) -> Text:
    """A set that has no title of its own goes by its standard and edition."""
    rules = rule_set(name)
    return _TITLES.get(name) or verbatim(f"{rules.standard}-{rules.edition}")


def _when(rule: Rule) -> Iterator[str]:
    for fact, wanted in rule.when.items():
        if isinstance(wanted, list):
            yield " / ".join(str(_WORDS[value]) for value in wanted)
        else:
            yield from (f"{_SIZES[fact]} {_SIGNS[bound]} {figure(value, 3)}" for bound, value in wanted.items())


def _limit(rule: Rule) -> str:
    if rule.of:
        share = f"{rule.share:g} × {_SIZES[rule.of]}"
        return f"{share} ≤ {rule.at_most:g}" if rule.at_most < 1e9 else share
    band = rule.band({}, "")
    return f"+{rule.limit:g}" if rule.adds else band_text(rule.item, band.lower, band.upper)


def _table(title: Text, rules: Iterable[Rule], line: Text) -> Section:
    rows = [
        (label_of(rule.item), f"{_limit(rule)} {unit_of(rule.item)}", rule.clause, "; ".join(_when(rule)))
        for rule in rules
    ]
    return Section(title, [line], (T("Item"), T("Limit"), T("Clause"), T("Applies to")), rows)


def _history(numbers: Iterable[str]) -> list[Section]:
    """Links to the versions of the project's own rules, if it has any."""
    links = [Link(number, f"?version={number}") for number in numbers]
    if not links:
        return []
    return [Section(T("Project rules"), facts=[(T("Version of the rules"), links)])]


def _actions(member: Member) -> list[Link]:
    tables = [Link(table.spec.title, url(f"edit-{table.name}", member)) for table in STANDARDS.tables]
    return [*tables, Link(_("Export xlsx"), "?export=xlsx")]


@project_page(posting=RULE_MAKERS)
def rules(request: HttpRequest, member: Member) -> HttpResponse:
    """One rule set, or one version of the project's rules. Posting to it copies a set into the project."""
    if request.method == "POST":
        copy_rules(member, request.POST.get("copy", ""))
        return redirect(url("edit-project-rules", member))
    if request.GET.get("export") == "xlsx":
        return download(export(STANDARDS, member.project), f"{T('Project rules')}.xlsx")
    versions = {str(one.number): one for one in RuleVersion.objects.filter(project=member.project).order_by("-number")}
    name = request.GET["set"] if request.GET.get("set") in RULE_SETS else RULE_SETS[1]
    section = _table(
        _title(name), rule_set(name).rules, T("From a transcription. Compare it with your copy of the code.")
    )
    offers = [(name, _("Copy this set into the project"))]
    if version := versions.get(request.GET.get("version", "")):
        title = T("{place} {name}", place=T("Version of the rules"), name=version.number)
        section = _table(title, book_of(version).own, verbatim(signature(version.made_by, version.made_at)))
        offers = []
    unconfirmed = not ProjectRule.objects.filter(project=member.project, item="cover").exclude(lower=None).exists()
    if unconfirmed:
        offers.append((COVER, _("Confirm a lower limit of 0 on cover")))
    intro = T(
        "Table 10.1.3 prints no lower limit on cover. Until 0 is confirmed, the −5 mm of JTS 257-2008 D.3 applies."
    )
    context = {
        "title": T("Rule sets"),
        "actions": _actions(member),
        "intro": unconfirmed and intro,
        "sets": [Link(_title(key), f"?set={key}") for key in RULE_SETS],
        "offers": offers if member.role in RULE_MAKERS else [],
        "sections": [section, *_history(versions)],
    }
    return render(request, "qc/rules.html", context)
