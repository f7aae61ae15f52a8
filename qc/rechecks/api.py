from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.models import Bent, Recheck
from design.recheck.inputs import BentDesign
from design.recheck.remedy import least_remedy
from design.recheck.run import Comparison
from design.tables import BENTS
from qc.piling.filters import NameFilter
from qc.rechecks import services
from qc.rechecks.sheet import recheck_sheet
from qc.roles import DESIGNERS, REQUESTERS
from wharfsite.documents import from_stored, to_printed
from wharfsite.errors import BadFields
from wharfsite.jobs.api import JobSerializer
from wharfsite.printing import as_pdf
from wharfsite.text import T
from wharfsite.web.api import FILE, ProjectViewSet, Strict, name_of, username
from wharfsite.web.pages import download


class RecheckSerializer(serializers.ModelSerializer):
    bent = name_of()
    confirmed_by = username()

    class Meta:
        model = Recheck
        exclude: tuple[str, ...] = ("project", "inputs", "result")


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


class RecheckFilter(django_filters.FilterSet):
    bent = NameFilter("bent__name")

    class Meta:
        model = Recheck
        fields = ("outcome", "stale", "provisional")


class Rechecks(ProjectViewSet):
    """Rechecks, newest first. Fetch one for its inputs, checks and working."""

    queryset = Recheck.objects.select_related("bent", "confirmed_by").order_by("-id")
    filterset_class = RecheckFilter
    write_roles = REQUESTERS

    def get_queryset(self) -> QuerySet[Recheck]:
        return super().get_queryset().defer("inputs", "result") if self.action == "list" else super().get_queryset()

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
        return Response(to_printed({"remedy": found}))

    @extend_schema(request=ConfirmationSerializer)
    @action(["post"], detail=True, write_roles=DESIGNERS)
    def confirm(self, request: Request, project_id: int, pk: int) -> Response:
        services.confirm(self.member, made := self.get_object(), **self.given(ConfirmationSerializer))
        return Response(RecheckSerializer(made).data)
