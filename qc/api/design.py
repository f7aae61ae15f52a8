"""API routes for the design as a whole: its workbook, and changes to many bents at once."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from design import services
from qc.changes.design import REGISTER
from qc.roles import DESIGN_EDITORS
from wharfsite.records.workbook import export
from wharfsite.web.api import FILE, ProjectView, Strict
from wharfsite.web.pages import download


class Workbook(ProjectView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """The whole design as an xlsx. Import one as an upload of kind `design`."""
        return download(export(REGISTER, self.member.project), "design.xlsx")


class ApplyTypeSerializer(Strict):
    bent_type = serializers.CharField()
    bents = serializers.ListField(child=serializers.CharField(), allow_empty=False)


class ApplyType(ProjectView):
    write_roles = DESIGN_EDITORS

    @extend_schema(request=ApplyTypeSerializer, responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Give one bent type to many bents."""
        services.apply_type(self.member, REGISTER, **self.given(ApplyTypeSerializer))
        return Response(status=204)


class CopyBentSerializer(Strict):
    bent = serializers.CharField()
    names = serializers.ListField(child=serializers.CharField())
    spacing_m = serializers.FloatField(min_value=-100, max_value=100)
    segment = serializers.CharField(required=False)


class CopyBent(ProjectView):
    write_roles = DESIGN_EDITORS

    @extend_schema(request=CopyBentSerializer, responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Lay out new bents, with their piles, as copies of one."""
        services.copy_bent(self.member, REGISTER, **self.given(CopyBentSerializer))
        return Response(status=204)
