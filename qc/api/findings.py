"""API routes by which findings are read, accepted by calculation, and closed."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qc.actions import findings as actions
from qc.actions.reinspection import background_of
from qc.api.piles import VerdictSerializer
from qc.listings.findings import FindingFilter, findings_of, summary_of
from qc.models import Finding, Route
from qc.roles import DESIGNERS, SUPERVISORS
from wharfsite.web.api import ProjectViewSet, Strict, name_of, username


class FindingSerializer(serializers.ModelSerializer):
    pile = name_of()
    verdict = VerdictSerializer(read_only=True, allow_null=True)
    recheck_outcome = serializers.CharField(read_only=True, allow_null=True, help_text="Of the bent's current recheck.")
    closed_by = username()
    element = name_of()
    endorsed_by = username()
    summary = serializers.SerializerMethodField()
    figures = serializers.SerializerMethodField(help_text="Give it as `verdict` when you sign.")

    def get_summary(self, finding: Finding) -> str:
        return str(summary_of(finding))

    def get_figures(self, finding: Finding) -> int:
        return actions.figures_of(finding)

    class Meta:
        model = Finding
        exclude = ("project", "case")


class FindingDetailSerializer(FindingSerializer):
    background = serializers.SerializerMethodField(help_text="Who agreed or changed its limits, and other rechecks.")

    def get_background(self, finding: Finding) -> list[str]:
        return [str(line) for line in background_of(finding)]


class ClosingSerializer(Strict):
    route = serializers.ChoiceField(Route.choices)
    document = serializers.CharField(max_length=200, required=False, allow_blank=True)
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    verdict = serializers.IntegerField(required=False, help_text="The verdict that you saw: refuse if it has changed.")


class EndorsementSerializer(Strict):
    calculation = serializers.CharField(max_length=200)
    verdict = serializers.IntegerField(required=False)


class Findings(ProjectViewSet):
    """Open findings first, and the worst of them first."""

    filterset_class = FindingFilter
    write_roles = SUPERVISORS

    def get_serializer_class(self) -> type[FindingSerializer]:
        return FindingSerializer if self.action == "list" else FindingDetailSerializer

    def get_queryset(self) -> QuerySet[Finding]:
        return findings_of(self.kwargs.get("project_id", 0))

    @extend_schema(request=ClosingSerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, project_id: int, pk: int) -> Response:
        actions.close(self.member, self.get_object(), **self.given(ClosingSerializer))
        return Response(FindingDetailSerializer(self.get_object()).data)

    @extend_schema(request=EndorsementSerializer)
    @action(["post"], detail=True, write_roles=DESIGNERS)
    def endorse(self, request: Request, project_id: int, pk: int) -> Response:
        """A designer accepts, by a named calculation, a finding that is not on a pile's offset."""
        actions.endorse(self.member, self.get_object(), **self.given(EndorsementSerializer))
        return Response(FindingDetailSerializer(self.get_object()).data)
