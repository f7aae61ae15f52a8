"""API routes for the figures of the dashboard and of the supervisor's page."""

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from qc.dashboard.figures import marks_of, pass_rates
from qc.dashboard.queue import queue_of
from qc.dashboard.totals import by_work, totals_of
from qc.dashboard.trends import recent_runs
from qc.models import Finding
from wharfsite.serialisation import to_printed
from wharfsite.web.api import ProjectView


class RateSerializer(serializers.Serializer):
    piles = serializers.IntegerField()
    measured = serializers.IntegerField()
    within = serializers.IntegerField()
    over = serializers.IntegerField()
    provisional = serializers.IntegerField()
    not_judged = serializers.IntegerField(help_text="Measured piles that have no limit, or too little data.")
    judged = serializers.IntegerField(help_text="Points with a tolerance: offsets, verticalities and spot readings.")
    passed = serializers.IntegerField(help_text="Those of them that are within it.")
    pass_rate = serializers.FloatField(allow_null=True, help_text="`passed` as a per cent of `judged`, rounded down.")


class SegmentRateSerializer(RateSerializer):
    segment = serializers.CharField()


class DashboardSerializer(RateSerializer):
    open_findings = serializers.IntegerField()
    segments = SegmentRateSerializer(many=True)


class Dashboard(ProjectView):
    @extend_schema(responses=DashboardSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """Progress and pass rates, for the wharf and by segment."""
        whole, segments = pass_rates(self.member.project, marks_of(self.member.project))
        open_findings = Finding.objects.filter(project=project_id, closed_at=None).count()
        return Response(DashboardSerializer(whole | {"segments": segments, "open_findings": open_findings}).data)


class Quality(ProjectView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int) -> Response:
        """What waits to be dealt with, progress and pass rates by work and segment, and what is drifting."""
        project = self.member.project
        totals = totals_of(project)
        runs = recent_runs(project)
        drifting = [run.title for run in runs if run.chart and run.chart.drifting]
        data = {"queue": queue_of(self.member), "works": by_work(totals), "segments": totals, "drifting": drifting}
        return Response(to_printed(data))
