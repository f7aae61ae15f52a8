"""The API route by which readings of elements are listed, recorded and withdrawn."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qc.actions.measurements import record_typed, withdraw
from qc.elements.columns import READINGS
from qc.elements.readings.wording import advice_on
from qc.listings.measurements import MeasurementFilter, newest_first
from qc.models import Measurement
from qc.roles import RECORDERS, SUPERVISORS
from wharfsite.web.api import ProjectViewSet, ReasonSerializer, name_of, username
from wharfsite.web.fields import serializer_of


class MeasurementSerializer(serializers.ModelSerializer):
    """Figures are in the item's unit, which is mm for all but angles, leans, strengths and counts."""

    element = name_of()
    pile = name_of()
    segment = name_of()
    recorded_by = username()
    withdrawn_by = username()
    advice = serializers.SerializerMethodField()

    class Meta:
        model = Measurement
        exclude = ("project",)

    def get_advice(self, one: Measurement) -> list[str]:
        return list(map(str, advice_on(one)))


NewMeasurementSerializer = serializer_of("NewMeasurement", READINGS.columns)


class Measurements(ProjectViewSet):
    """Readings of elements, newest first. Send many at once as an upload."""

    serializer_class = MeasurementSerializer
    queryset = newest_first().prefetch_related("segment", "recorded_by", "withdrawn_by")
    filterset_class = MeasurementFilter
    write_roles = RECORDERS

    @extend_schema(request=NewMeasurementSerializer, responses={201: MeasurementSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        one = record_typed(self.member, self.given(NewMeasurementSerializer))
        return Response(MeasurementSerializer(one).data, 201)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=SUPERVISORS)
    def withdraw(self, request: Request, project_id: int, pk: int) -> Response:
        one = self.get_object()
        withdraw(self.member, one, self.given(ReasonSerializer)["reason"])
        return Response(MeasurementSerializer(one).data)
