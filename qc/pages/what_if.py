"""A recheck with some of its piles supposed lost. Nothing is stored."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from design.models import Recheck
from design.recheck.inputs import BentDesign
from design.recheck.report import checks_side_by_side
from design.recheck.run import Comparison
from design.recheck.statement import statement_of
from qc.calculations.rechecks.lost_piles import without
from qc.listings.columns import statement_badges
from wharfsite.projects.models import Member
from wharfsite.serialisation import from_stored
from wharfsite.text import T
from wharfsite.web.pages import attempted, project_page


@project_page()
def what_if_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """The bent's checks as built, beside those with the ticked piles carrying nothing."""
    made = get_object_or_404(Recheck, project=member.project, pk=pk)
    standing = [pile.name for pile in from_stored(BentDesign, made.inputs).piles if not pile.is_lost]
    form = forms.Form(request.GET if "lost" in request.GET else None)
    form.fields["lost"] = forms.MultipleChoiceField(
        label=_("Piles supposed lost"), choices=[(name, name) for name in standing], widget=forms.CheckboxSelectMultiple
    )
    context: dict[str, object] = {"recheck": made, "form": form}
    if trial := attempted(form, lambda data: without(made, data["lost"])):
        now = from_stored(Comparison, made.result).as_built
        statement = statement_of(trial.design, trial.result)
        context |= {
            "badges": statement_badges(trial.result.outcome, statement),
            "statement": statement,
            "missing": trial.result.missing,
            "sections": [checks_side_by_side(now, trial.result, (T("As built"), T("Without them")))],
        }
    return render(request, "qc/what_if.html", context)
