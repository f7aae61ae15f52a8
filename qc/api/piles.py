"""API routes for piles' readings, verdicts and agreed limits."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.models import Pile
from qc.actions.piles import agree_limit, record_typed, restore_limit, withdraw_reading
from qc.listings.filters import ByPile, ReadingFilter, VerdictFilter
from qc.models import AgreedLimit, PileReading, PileVerdict, Stage
from qc.pages.pile_forms import LIMIT_RANGE
from qc.piles.offsets.columns import SURVEY
from qc.piles.offsets.verdicts import ITEMS
from qc.piles.readings.provenance import FOOTING_KEYS, moved_under
from qc.piles.readings.verdicts import working_of
from qc.roles import DESIGNERS, RECORDERS, SUPERVISORS
from survey.control.marks import moved_since
from wharfsite.errors import BadFields
from wharfsite.intake.columns import Column
from wharfsite.intake.report import LEAVE_OUT, Report
from wharfsite.serialisation import to_printed
from wharfsite.text import T
from wharfsite.uploads.api import remark_data
from wharfsite.web.api import ProjectViewSet, ReasonSerializer, Strict, name_of, username
from wharfsite.web.fields import api_field, serializer_of


class VerdictSerializer(serializers.ModelSerializer):
    pile = name_of()

    class Meta:
        model = PileVerdict
        fields: tuple[str, ...] = (
            *("id", "pile", "verdict", "provisional", "offset_a_mm", "offset_b_mm", "limit_mm"),
            *("verticality_mm_per_m", "share_of_limit", "reading", "judged_at", "current"),
        )


class VerdictDetailSerializer(VerdictSerializer):
    working = serializers.SerializerMethodField()

    class Meta(VerdictSerializer.Meta):
        fields = (*VerdictSerializer.Meta.fields, "basis", "working")

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_working(self, verdict: PileVerdict) -> Any:
        return to_printed(working_of(verdict))


class Verdicts(ProjectViewSet):
    """The list has each pile's current verdict. A superseded one can still be fetched by its id."""

    queryset = PileVerdict.objects.select_related("pile").order_by("pile_id")
    filterset_class = VerdictFilter

    def get_queryset(self) -> QuerySet[PileVerdict]:
        verdicts = super().get_queryset()
        return verdicts.filter(current=True) if self.action == "list" else verdicts

    def get_serializer_class(self) -> type[VerdictSerializer]:
        return VerdictSerializer if self.action == "list" else VerdictDetailSerializer


class ReadingSerializer(serializers.ModelSerializer):
    """`first_m` and `second_m` are X and Y, or A and B if `on_construction_grid`."""

    pile = name_of()
    recorded_by = username()
    withdrawn_by = username()
    control = name_of()
    instrument = name_of()
    moved_marks = serializers.SerializerMethodField()

    class Meta:
        model = PileReading
        exclude = ("project",)

    def get_moved_marks(self, reading: PileReading) -> list[str]:
        """The marks that it rests on which a later epoch has shown to have moved."""
        if "moved" not in self.context:
            self.context["moved"] = moved_since(reading.project)
        return moved_under(reading.control_id, reading.marks, self.context["moved"])


class SavedReadingSerializer(ReadingSerializer):
    verdict = serializers.SerializerMethodField(help_text="The pile's. Its `reading` is another if a later one counts.")

    @extend_schema_field(VerdictSerializer)
    def get_verdict(self, reading: PileReading) -> Any:
        return VerdictSerializer(reading.pile.verdicts.get(current=True)).data


NewReadingSerializer = serializer_of(
    "NewReading",
    SURVEY.columns,
    stage=serializers.ChoiceField(Stage.choices, default=Stage.CLAMPED.value),
    answers=serializers.DictField(child=serializers.CharField(), default=dict, help_text="To a refusal's questions."),
    **{key: serializers.CharField(required=False) for key in FOOTING_KEYS[:-1]},
    uncertainty_mm=api_field(Column("uncertainty_mm", T("Uncertainty (mm)"), low=0, high=1000)),
)


class Readings(ProjectViewSet):
    """Every measurement, newest first. Send many at once as an upload."""

    serializer_class = ReadingSerializer
    queryset = (
        PileReading.objects.select_related("pile", "recorded_by", "withdrawn_by", "control", "instrument")
        .defer("control__result")
        .order_by("-id")
    )
    filterset_class = ReadingFilter
    write_roles = RECORDERS

    @extend_schema(request=NewReadingSerializer, responses={201: SavedReadingSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        """Record one reading. A doubt, such as a point far from its pile, gives 400 with `questions`."""
        values = self.given(NewReadingSerializer)
        report = Report({key: answer for key, answer in values["answers"].items() if answer != LEAVE_OUT})
        if reading := record_typed(self.member, values, values["stage"], report):
            return Response(SavedReadingSerializer(reading).data, 201)
        questions = report.open_questions
        return Response({"detail": str(questions[0].cause), "questions": [remark_data(q) for q in questions]}, 400)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=SUPERVISORS)
    def withdraw(self, request: Request, project_id: int, pk: int) -> Response:
        reading = self.get_object()
        withdraw_reading(self.member, reading, self.given(ReasonSerializer)["reason"])
        return Response(ReadingSerializer(reading).data)


class AgreedLimitSerializer(Strict, serializers.ModelSerializer):
    pile = serializers.CharField(source="pile.name")
    item = serializers.ChoiceField(list(ITEMS))
    limit = api_field(Column("limit", T("Agreed limit"), required=True, low=LIMIT_RANGE[0], high=LIMIT_RANGE[1]))
    agreed_by = username()

    class Meta:
        model = AgreedLimit
        exclude = ("project",)
        read_only_fields = ("agreed_at",)
        validators = ()


class AgreedLimits(mixins.CreateModelMixin, mixins.DestroyModelMixin, ProjectViewSet):
    """Limits that the designer has agreed in place of the code's. Deleting one restores the code's."""

    serializer_class = AgreedLimitSerializer
    queryset = AgreedLimit.objects.select_related("pile", "agreed_by").order_by("id")
    filterset_class = ByPile
    write_roles = DESIGNERS

    def perform_create(self, serializer: serializers.BaseSerializer[Any]) -> None:
        values = dict(serializer.validated_data)
        name = values.pop("pile")["name"]
        pile = Pile.objects.filter(project=self.member.project, name=name).first()
        if pile is None:
            raise BadFields(("pile", T("Pile “{name}” is not in the schedule.", name=name)))
        serializer.instance = agree_limit(self.member, pile, **values)

    def perform_destroy(self, instance: AgreedLimit) -> None:
        restore_limit(self.member, instance)
