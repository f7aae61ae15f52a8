"""The API route for the angles and distances that set out piles."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from qc.piles import setting_out
from survey.formats.writing import FORMATS
from wharfsite.serialisation import to_printed
from wharfsite.web.api import ProjectView
from wharfsite.web.fields import serializer_of
from wharfsite.web.pages import download

Query = serializer_of(
    "SettingOutQuery", setting_out.QUERY, type=serializers.ChoiceField(["pdf", "xlsx", *FORMATS], required=False)
)


class SettingOut(ProjectView):
    @extend_schema(parameters=[Query], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """Angles and distances to each pile, one entry of `sights` per station. `type` gives a file instead."""
        query = self.asked(Query)
        data = setting_out.SettingOut(self.member.project, query)
        if extension := query.get("type"):
            return download(data.export(extension), f"setting-out.{extension}", "application/octet-stream")
        return Response({"results": to_printed(data.lines)})
