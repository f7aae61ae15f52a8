"""The API route by which a file is sent, previewed, settled and saved."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from wharfsite.intake.report import Question, Remark
from wharfsite.projects.trail import require
from wharfsite.serialisation import to_printed
from wharfsite.storage import content_of
from wharfsite.text import T
from wharfsite.uploads import services
from wharfsite.uploads.forms import sending_form
from wharfsite.uploads.kinds import UNTOLD, Options, upload_kind
from wharfsite.uploads.models import Upload
from wharfsite.uploads.pages import asked_number
from wharfsite.web.api import FILE, ProjectViewSet, Strict, username
from wharfsite.web.pages import download


def remark_data(remark: Remark) -> dict[str, Any]:
    """A remark on a file as JSON data: its place and cause, and for a question its key and options."""
    data = {"sheet": remark.place.sheet, "row": remark.place.row, "cell": remark.place.cell, "cause": str(remark.cause)}
    if isinstance(remark, Question):
        options = {value: str(label) for value, label in remark.options.items()}
        return data | {"key": remark.key, "options": options, "optional": remark.optional}
    return data


def _unsaved_data(read: services.Preview) -> dict[str, Any]:
    """What a preview has only until it is saved: its faults, its questions and its digest."""
    report = read.report
    return {
        "can_save": read.plan is not None,
        "digest": read.digest,
        "problems": [remark_data(problem) for problem in report.problems],
        "questions": [remark_data(question) for question in report.open_questions],
        "like_questions": [remark_data(question) for question in report.like_questions],
        "answered": {key: one.answer for key, one in report.questions.items() if one.answer},
        "columns": {key: choice.chosen for key, choice in report.columns.items()},
    }


class UploadSerializer(serializers.ModelSerializer):
    created_by = username()

    class Meta:
        model = Upload
        fields: tuple[str, ...] = (
            "id",
            "kind",
            "filename",
            "sha256",
            "options",
            "answers",
            "created_by",
            "created_at",
            "saved_at",
        )


class UploadDetailSerializer(UploadSerializer):
    preview = serializers.SerializerMethodField()

    class Meta(UploadSerializer.Meta):
        fields = (*UploadSerializer.Meta.fields, "preview")

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_preview(self, upload: Upload) -> dict[str, Any]:
        read = None if upload.saved_at else services.preview(upload)
        account = read.account if read else services.account_of(upload)
        data: dict[str, Any] = {
            "summary": [str(line) for line in account.summary],
            "notes": [str(note) for note in account.notes],
            "rows": account.rows,
            "skipped": [remark_data(remark) | {"content": remark.content} for remark in account.skipped],
        }
        if read:
            data |= _unsaved_data(read)
        return data


class SendingSerializer(serializers.Serializer):
    """Further fields are the options of the kind, such as a pile survey's `stage` and `measured_on`."""

    kind = serializers.ChoiceField(
        list(settings.WHARFSITE_UPLOADS), required=False, help_text="Without it, the kind is told from the content."
    )
    file = serializers.FileField(required=False)
    pasted = serializers.CharField(required=False, help_text="The table as text, instead of a file.")


class AnswersSerializer(Strict):
    answers = serializers.DictField(child=serializers.CharField(allow_blank=True, max_length=300))


class OptionsSerializer(Strict):
    options = serializers.DictField(child=serializers.CharField(allow_blank=True, max_length=500), default=dict)


class SavingSerializer(Strict):
    digest = serializers.CharField(required=False, help_text="From the preview: refuse if the outcome has changed.")


def _validate(form: Options, keys: Iterable[str]) -> None:
    unknown = {key: [str(T("This key is not known."))] for key in keys if key not in form.fields}
    if unknown or not form.is_valid():
        raise serializers.ValidationError(
            unknown or {key: list(map(str, errors)) for key, errors in form.errors.items()}
        )


class Uploads(mixins.DestroyModelMixin, ProjectViewSet):
    """Send a file, read its preview, answer its questions, and save it."""

    queryset = Upload.objects.select_related("created_by").order_by("-id")
    parser_classes = (MultiPartParser, JSONParser)
    filterset_fields = ("kind", "sha256")

    def get_serializer_class(self) -> type[UploadSerializer]:
        return UploadSerializer if self.action == "list" else UploadDetailSerializer

    @extend_schema(request=SendingSerializer, responses={201: UploadDetailSerializer, 200: UploadDetailSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        kind = self.given(SendingSerializer).get("kind") or None
        require(self.member.role, upload_kind(kind or UNTOLD).roles)
        form = sending_form(kind)(request.data, request.FILES, project=self.member.project)
        _validate(form, [key for key in request.data if key != "kind"])
        upload = form.send(self.member, kind)
        return Response(UploadDetailSerializer(upload).data, 200 if upload.saved_at else 201)

    def perform_destroy(self, instance: Upload) -> None:
        services.discard(self.member, instance)

    @extend_schema(request=AnswersSerializer)
    @action(["post"], detail=True)
    def answers(self, request: Request, project_id: int, pk: int) -> Response:
        upload = self.get_object()
        services.answer(self.member, upload, self.given(AnswersSerializer)["answers"])
        return Response(UploadDetailSerializer(upload).data)

    @extend_schema(request=OptionsSerializer)
    @action(["post"], detail=True, url_path="options", url_name="options")
    def choose_options(self, request: Request, project_id: int, pk: int) -> Response:
        """Replace the options of its kind, such as a pile survey's `stage`."""
        upload = self.get_object()
        given = self.given(OptionsSerializer)["options"]
        form = (upload_kind(upload.kind).options or Options)(given, project=self.member.project)
        _validate(form, given)
        services.choose_options(self.member, upload, services.as_options(form.cleaned_data))
        return Response(UploadDetailSerializer(upload).data)

    @extend_schema(
        parameters=[OpenApiParameter("sheet", int, description="From 0."), OpenApiParameter("page", int)],
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True)
    def cells(self, request: Request, project_id: int, pk: int) -> Response:
        """A page of the file's cells, each with what becomes of it when the file is read now."""
        sheet = asked_number(request.query_params, "sheet")
        page = asked_number(request.query_params, "page")
        return Response({"grid": to_printed(services.preview(self.get_object()).grid(sheet, page))})

    @extend_schema(request=SavingSerializer)
    @action(["post"], detail=True)
    def save(self, request: Request, project_id: int, pk: int) -> Response:
        upload = self.get_object()
        services.save(self.member, upload, self.given(SavingSerializer).get("digest"))
        return Response(UploadDetailSerializer(upload).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        """The file as it was sent."""
        upload = self.get_object()
        return download(content_of(upload), upload.filename, "application/octet-stream")

    @extend_schema(responses=FILE)
    @action(detail=True)
    def marked(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        """The file as an xlsx, with its faults marked."""
        return download(services.marked_copy(self.get_object()), "marked.xlsx")
