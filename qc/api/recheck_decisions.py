"""The designers' decisions on rechecks. They are made through a recheck's own routes."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.models import Overruling, StatedResistance
from qc.calculations.rechecks import decisions
from qc.roles import DESIGNERS
from wharfsite.serialisation import from_stored
from wharfsite.text import Text
from wharfsite.web.api import ProjectViewSet, ReasonSerializer, name_of, username
from wharfsite.web.fields import serializer_of


class OverrulingSerializer(serializers.ModelSerializer):
    bent_type = name_of()
    decided_by = username()
    wording = serializers.SerializerMethodField()

    class Meta:
        model = Overruling
        exclude = ("project",)

    def get_wording(self, overruling: Overruling) -> str:
        return str(from_stored(Text, overruling.wording))


class StatedResistanceSerializer(serializers.ModelSerializer):
    pile = name_of()
    decided_by = username()

    class Meta:
        model = StatedResistance
        exclude = ("project",)


class DoubtsOverruledSerializer(ReasonSerializer):
    doubts = serializers.ListField(child=serializers.CharField(), help_text="Keys from the result's `doubts`.")


ResistanceWantedSerializer: Any = serializer_of(
    "ResistanceWanted",
    decisions.RESISTANCE_COLUMNS,
    pile=serializers.CharField(),
    reason=serializers.CharField(max_length=2000),
)


class _Decisions(ProjectViewSet):
    write_roles = DESIGNERS
    filterset_fields = ("current",)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, project_id: int, pk: int) -> Response:
        decision = self.get_object()
        decisions.withdraw(self.member, decision)
        return Response(self.get_serializer(decision).data)


class Overrulings(_Decisions):
    """The doubts that designers have overruled, newest first."""

    queryset = Overruling.objects.select_related("bent_type", "decided_by").order_by("-id")
    serializer_class = OverrulingSerializer


class StatedResistances(_Decisions):
    """The resistances that designers have stated for piles in doubt, newest first."""

    queryset = StatedResistance.objects.select_related("pile", "decided_by").order_by("-id")
    serializer_class = StatedResistanceSerializer
