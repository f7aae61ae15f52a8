"""The API route for comments and photographs."""

from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from wharfsite.notes.models import Note
from wharfsite.notes.services import add_note, subject
from wharfsite.projects.models import WRITERS
from wharfsite.storage import content_of
from wharfsite.web.api import FILE, ProjectViewSet, Strict, username
from wharfsite.web.pages import download


class NoteSerializer(serializers.ModelSerializer):
    """`sha256` is that of its photograph, and is empty if it has none."""

    written_by = username()

    class Meta:
        model = Note
        exclude = ("project", "file")


class NewNoteSerializer(Strict):
    about = serializers.CharField(help_text="The name of the record's route, such as `elements`.")
    record = serializers.IntegerField(min_value=1, max_value=2**62)
    text = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    photo = serializers.FileField(required=False)


class Notes(ProjectViewSet):
    serializer_class = NoteSerializer
    queryset = Note.objects.select_related("written_by").order_by("id")
    filterset_fields = ("about", "record")
    parser_classes = (parsers.JSONParser, parsers.MultiPartParser)
    write_roles = WRITERS

    @extend_schema(request=NewNoteSerializer, responses={201: NoteSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        given = self.given(NewNoteSerializer)
        record = subject(self.member, given.pop("about"), given.pop("record"))
        return Response(NoteSerializer(add_note(self.member, record, **given)).data, 201)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def photo(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        if not (note := self.get_object()).file:
            raise Http404
        return download(content_of(note), f"{pk}.jpg", "image/jpeg")
