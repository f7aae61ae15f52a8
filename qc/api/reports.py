"""API routes for printed records, the completion survey and handover archives."""

from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qc.acceptance.completion.tasks import tasks
from qc.models import Archive
from qc.pages.reports import archive_response, print_response
from qc.reports import catalogue
from qc.reports.handover import ask_for_archive
from wharfsite.projects.models import WRITERS
from wharfsite.web.api import FILE, Calculation, ProjectView, ProjectViewSet, Strict, username


class PrintQuery(Strict):
    record = serializers.ChoiceField(catalogue.RECORDS)
    id = serializers.IntegerField(required=False, min_value=1, max_value=2**62, help_text="For a summary, a segment's.")
    type = serializers.ChoiceField(catalogue.TYPES, required=False)


class Print(ProjectView):
    @extend_schema(parameters=[PrintQuery], responses=FILE)
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """A printed record, in the language of the request."""
        return print_response(request, self.member, self.asked(PrintQuery))


class Completion(Calculation):
    """How far the completion survey of JTJ 291-98 9.4.3 has come."""

    def result(self) -> object:
        return {
            "results": [
                {"title": t.title, "count": t.count, "needed": t.needed, "done": t.done}
                for t in tasks(self.member.project)
            ]
        }


class ArchiveSerializer(serializers.ModelSerializer):
    """`sha256` is empty until its job is done."""

    asked_by = username()

    class Meta:
        model = Archive
        exclude = ("project", "file")


class Archives(ProjectViewSet):
    serializer_class = ArchiveSerializer
    queryset = Archive.objects.select_related("asked_by").order_by("-id")
    write_roles = WRITERS

    @extend_schema(request=None, responses={202: ArchiveSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        return Response(ArchiveSerializer(ask_for_archive(self.member)).data, 202)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> HttpResponseBase:
        return archive_response(self.member, pk)
