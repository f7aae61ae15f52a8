"""API routes by which inspection lots are read, signed and decided, and their roll-up."""

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from qc.acceptance.lots import services
from qc.acceptance.lots.conditions import conditions_of, pile_tests_of
from qc.acceptance.lots.doubts import doubts_of
from qc.acceptance.lots.sheet import sheet_of
from qc.acceptance.roll_up import roll_up
from qc.models import Lot, LotRevision
from qc.roles import CONTRACTORS, SUPERVISORS
from wharfsite.web.api import Calculation, ProjectView, ProjectViewSet, Strict, name_of, username


class LotSheet(Calculation):
    """The lot as its records stand. It passes with no `faults`, and can be accepted with no `holds` either.

    `conditions` are what a pass rests on, and what is outstanding.
    """

    queryset = Lot.objects.all()

    def result(self) -> object:
        lot = self.get_object()
        sheet = sheet_of(lot)
        shown = {name: getattr(sheet, name) for name in ("points", "within", "conceded", "rate", "holds", "notes")}
        return shown | {
            "faults": [*sheet.faults, *doubts_of(lot)],
            "conditions": conditions_of(lot),
            "tests": pile_tests_of(lot),
            "fingerprint": services.fingerprint_of(sheet),
        }


class SubmissionSerializer(Strict):
    inspected = serializers.BooleanField(default=False, help_text="The major items were inspected, and are in order.")
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    fingerprint = serializers.CharField(
        required=False, help_text="Of the sheet that you saw: refuse if it has changed."
    )


class DecisionSerializer(SubmissionSerializer):
    accept = serializers.BooleanField(help_text="False returns it.")


class Submit(ProjectView):
    queryset = Lot.objects.all()
    write_roles = CONTRACTORS

    @extend_schema(request=SubmissionSerializer, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request, project_id: int, pk: int) -> Response:
        lot = self.get_object()
        services.submit(self.member, lot, **self.given(SubmissionSerializer))
        return Response({"id": pk, "state": lot.state})


class Decide(ProjectView):
    queryset = Lot.objects.all()
    write_roles = SUPERVISORS

    @extend_schema(request=DecisionSerializer, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request, project_id: int, pk: int) -> Response:
        lot = self.get_object()
        services.decide(self.member, lot, **self.given(DecisionSerializer))
        return Response({"id": pk, "state": lot.state})


class RevisionSerializer(serializers.ModelSerializer):
    lot = name_of()
    submitted_by = username()
    decided_by = username()

    class Meta:
        model = LotRevision
        exclude = ("project", "submitted", "decided")


class Revisions(ProjectViewSet):
    """What was signed. `print/?record=lot-revision` gives each one's form."""

    serializer_class = RevisionSerializer
    queryset = (
        LotRevision.objects.select_related("lot", "submitted_by", "decided_by")
        .defer("submitted", "decided")
        .order_by("id")
    )
    filterset_fields = ("lot__name",)


class RollUp(Calculation):
    """Unit works (level 0), each followed by its divisions (1) and their work items (2)."""

    def result(self) -> object:
        return {"results": [vars(stage) | {"done": stage.done} for stage in roll_up(self.member.project)]}
