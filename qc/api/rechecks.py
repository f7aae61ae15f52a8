"""API routes for rechecks, their remedies, and the offsets that a bent can bear."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.loading import stored_statement
from design.models import Bent, Pile, Recheck, Remedy
from design.recheck.inputs import BentDesign
from design.recheck.remedy import Trial, least_remedy
from design.recheck.run import Comparison
from design.recheck.statement import statement_of
from design.tables import BENTS
from qc.actions import remedies
from qc.api.recheck_decisions import (
    DoubtsOverruledSerializer,
    OverrulingSerializer,
    ResistanceWantedSerializer,
    StatedResistanceSerializer,
)
from qc.calculations.rechecks import decisions, services
from qc.calculations.rechecks.budget import budget_of, room_in
from qc.calculations.rechecks.lost_piles import without
from qc.listings.filters import NameFilter
from qc.reports.recheck_sheet import recheck_sheet
from qc.roles import DESIGNERS
from wharfsite.administration.job_api import JobSerializer
from wharfsite.errors import BadFields
from wharfsite.projects.models import WRITERS, Role
from wharfsite.reporting.printing import as_pdf
from wharfsite.serialisation import from_stored, to_printed
from wharfsite.text import T
from wharfsite.web.api import FILE, Calculation, ProjectView, ProjectViewSet, Strict, name_of, username
from wharfsite.web.fields import serializer_of
from wharfsite.web.pages import download


class RecheckSerializer(serializers.ModelSerializer):
    bent = name_of()
    confirmed_by = username()
    statement = serializers.SerializerMethodField(help_text="What the outcome rests on, and what was not checked.")

    class Meta:
        model = Recheck
        exclude: tuple[str, ...] = ("project", "inputs", "result")

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_statement(self, made: Recheck) -> Any:
        return to_printed(stored_statement(made))


class RecheckDetailSerializer(RecheckSerializer):
    result = serializers.SerializerMethodField()

    class Meta(RecheckSerializer.Meta):
        exclude = ("project",)

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_result(self, made: Recheck) -> Any:
        return to_printed(from_stored(Comparison, made.result))


class RecheckWantedSerializer(Strict):
    bent = serializers.CharField(help_text="The bent's name.")


class ConfirmationSerializer(Strict):
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class TrialSerializer(Strict):
    beam = serializer_of("BeamRemedy", remedies.BEAM_COLUMNS)(required=False)
    caps = serializers.DictField(child=serializer_of("CapRemedy", remedies.CAP_COLUMNS)(), required=False)
    pile = serializer_of("AddedPile", remedies.PILE_COLUMNS)(required=False)


class AdoptionSerializer(TrialSerializer, ConfirmationSerializer):
    pass


class WhatIfSerializer(Strict):
    lost = serializers.ListField(child=serializers.CharField(), min_length=1, help_text="Names of the bent's piles.")


class RemedySerializer(serializers.ModelSerializer):
    bent = name_of()
    adopted_by = username()

    class Meta:
        model = Remedy
        exclude = ("project",)


class Remedies(ProjectViewSet):
    """The remedies that designers have adopted, newest first."""

    queryset = Remedy.objects.select_related("bent", "adopted_by").order_by("-id")
    serializer_class = RemedySerializer


def _trial(trial: Trial) -> Any:
    result = trial.result
    return to_printed(
        {
            "remedy": trial.design.remedy,
            "outcome": result.outcome,
            "statement": statement_of(trial.design, result),
            "checks": result.checks,
            "missing": result.missing,
        }
    )


class RecheckFilter(django_filters.FilterSet):
    bent = NameFilter("bent__name")

    class Meta:
        model = Recheck
        fields = ("outcome", "stale", "provisional")


class Rechecks(ProjectViewSet):
    """Rechecks, newest first. Fetch one for its inputs, checks and working."""

    queryset = Recheck.objects.select_related("bent", "confirmed_by").order_by("-id")
    filterset_class = RecheckFilter
    write_roles = WRITERS

    def get_queryset(self) -> QuerySet[Recheck]:
        rechecks = super().get_queryset()
        return rechecks.defer("inputs", "result") if self.action == "list" else rechecks

    def get_serializer_class(self) -> type[RecheckSerializer]:
        return RecheckDetailSerializer if self.action == "retrieve" else RecheckSerializer

    @extend_schema(request=RecheckWantedSerializer, responses={202: JobSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        """Queue a bent's recheck. Follow the job that is returned."""
        name = self.given(RecheckWantedSerializer)["bent"]
        bent = Bent.objects.filter(project=self.member.project, name=name).first()
        if bent is None:
            raise BadFields(("bent", T("“{name}” is not among the {table}.", name=name, table=BENTS.spec.title)))
        return Response(JobSerializer(services.request_recheck(self.member, bent)).data, 202)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        """The calculation sheet."""
        return download(as_pdf(recheck_sheet(self.get_object())), f"recheck-{pk}.pdf", "application/pdf")

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def remedy(self, request: Request, project_id: int, pk: int) -> Response:
        """The least change to the caps that answers their failed checks, or null. Nothing is stored."""
        made = self.get_object()
        found = least_remedy(from_stored(BentDesign, made.inputs), from_stored(Comparison, made.result).as_built)
        return Response({"proposal": found and _trial(found)})

    @extend_schema(request=TrialSerializer, responses=OpenApiTypes.OBJECT)
    @action(["post"], detail=True, write_roles=tuple(Role))
    def trial(self, request: Request, project_id: int, pk: int) -> Response:
        """The bent as built, with these figures in place of its bent type's. Nothing is stored."""
        return Response(_trial(remedies.try_remedy(self.get_object(), self.given(TrialSerializer))))

    @extend_schema(request=AdoptionSerializer, responses={201: RemedySerializer})
    @action(["post"], detail=True, write_roles=DESIGNERS)
    def adopt(self, request: Request, project_id: int, pk: int) -> Response:
        """Make a remedy the bent's design, and attach it to the bent's open findings."""
        made = self.get_object()
        given = self.given(AdoptionSerializer)
        return Response(RemedySerializer(remedies.adopt(self.member, made, given, given.get("comment", ""))).data, 201)

    @extend_schema(request=WhatIfSerializer, responses=OpenApiTypes.OBJECT)
    @action(["post"], detail=True, url_path="what-if", url_name="what-if", write_roles=tuple(Role))
    def what_if(self, request: Request, project_id: int, pk: int) -> Response:
        """The bent as built, with these piles carrying nothing. Nothing is stored."""
        return Response(_trial(without(self.get_object(), self.given(WhatIfSerializer)["lost"])))

    @extend_schema(request=DoubtsOverruledSerializer, responses={201: OverrulingSerializer(many=True)})
    @action(["post"], detail=True, write_roles=DESIGNERS, pagination_class=None, filter_backends=())
    def overrule(self, request: Request, project_id: int, pk: int) -> Response:
        """Overrule some of the recheck's doubts, for every bent of its type that raises them."""
        overrulings = decisions.overrule(self.member, self.get_object(), **self.given(DoubtsOverruledSerializer))
        return Response(OverrulingSerializer(overrulings, many=True).data, 201)

    @extend_schema(request=ResistanceWantedSerializer, responses={201: StatedResistanceSerializer})
    @action(["post"], detail=True, write_roles=DESIGNERS)
    def resistance(self, request: Request, project_id: int, pk: int) -> Response:
        """State the design resistances of a pile that is short or in doubt."""
        stated = decisions.state_resistance(self.member, self.get_object(), **self.given(ResistanceWantedSerializer))
        return Response(StatedResistanceSerializer(stated).data, 201)

    @extend_schema(request=ConfirmationSerializer)
    @action(["post"], detail=True, write_roles=DESIGNERS)
    def confirm(self, request: Request, project_id: int, pk: int) -> Response:
        made = self.get_object()
        services.confirm(self.member, made, **self.given(ConfirmationSerializer))
        return Response(RecheckSerializer(made).data)


class OffsetBudget(ProjectView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int, pk: int) -> Response:
        """How far the pile may land, in each of 16 directions, with every check of its bent still passing."""
        budget, limit, _ = budget_of(get_object_or_404(Pile, project=self.member.project, pk=pk))
        return Response(to_printed({"limit_mm": limit, "edge": budget.edge, "obstacles": budget.obstacles}))


class RoomToSpare(Calculation):
    """For each pile of a bent, what fails with it at the corners of its tolerance."""

    def result(self) -> object:
        return {"piles": room_in(get_object_or_404(Bent, project=self.member.project, pk=self.kwargs["pk"]))}
