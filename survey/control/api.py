"""The API of the control survey: adjustments, observations, marks, due dates, advice and conversion."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from survey.control import services, tools
from survey.control.adjusting import analysis_of, failure_of
from survey.control.exports import export
from survey.control.filters import ObservationFilter
from survey.control.marks import due_dates
from survey.control.register import ACCEPTERS, SURVEYORS
from survey.control.tables import NETWORKS
from survey.formats.columns import OBSERVATIONS
from survey.formats.tables import KIND_OF_COLUMN
from survey.formats.writing import FORMATS
from survey.grades.advice import advise
from survey.models import ControlNetwork, Mark, NetworkObservation
from wharfsite.errors import BadFields
from wharfsite.reporting.printing import PRINTERS
from wharfsite.serialisation import to_printed
from wharfsite.text import T
from wharfsite.web.api import FILE, ProjectView, ProjectViewSet, ReasonSerializer, Strict, name_of, username
from wharfsite.web.fields import serializer_of
from wharfsite.web.pages import download


class AdjustmentSerializer(serializers.ModelSerializer):
    accepted_by = username()
    failure = serializers.SerializerMethodField()

    class Meta:
        model = ControlNetwork
        fields: tuple[str, ...] = (
            "id",
            "name",
            "outcome",
            "failure",
            "fingerprint",
            "accepted_by",
            "accepted_at",
            "comment",
        )

    def get_failure(self, network: ControlNetwork) -> list[str]:
        """Why the network cannot be adjusted. It is empty unless the last attempt failed."""
        return list(map(str, failure_of(network)))


class AdjustmentDetailSerializer(AdjustmentSerializer):
    result = serializers.SerializerMethodField()

    class Meta(AdjustmentSerializer.Meta):
        fields = (*AdjustmentSerializer.Meta.fields, "result")

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_result(self, network: ControlNetwork) -> Any:
        """Points, residuals, suspects and grade. Null while it is being worked out, or if there is a failure."""
        analysis = analysis_of(network)
        if analysis is None:
            return None
        return to_printed(analysis) | {"suspects": to_printed(analysis.adjustment.suspects)}


class AcceptanceSerializer(Strict):
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    fingerprint = serializers.CharField(
        required=False, help_text="Of the result that you saw: refuse if it has changed."
    )


class Adjustments(ProjectViewSet):
    """Each network's result, under the network's id. It is null until the job that works it out is done."""

    queryset = ControlNetwork.objects.select_related("accepted_by").order_by("id")
    filterset_fields = ("name", "outcome")
    write_roles = ACCEPTERS

    def get_queryset(self) -> QuerySet[ControlNetwork]:
        """A list does not load the results, which are large."""
        networks = super().get_queryset()
        if self.action == "list":
            return networks.defer("result")
        return networks

    def get_serializer_class(self) -> type[AdjustmentSerializer]:
        """Only a single network is given with its result."""
        return AdjustmentDetailSerializer if self.action == "retrieve" else AdjustmentSerializer

    @extend_schema(request=AcceptanceSerializer)
    @action(["post"], detail=True)
    def accept(self, request: Request, project_id: int, pk: int) -> Response:
        """Freeze the network and release its marks for use. Only a supervisor who booked none of it may do so.

        A comment is required if it does not meet its grade, has suspects, or shows a moved mark.
        """
        network = self.get_object()
        services.accept(self.member, network, **self.given(AcceptanceSerializer))
        return Response(AdjustmentSerializer(network).data)

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("type", enum=[*PRINTERS, *FORMATS], default="pdf")])
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        """The report, or an accepted network's points."""
        extension = request.query_params.get("type", "pdf")
        return download(export(self.get_object(), extension), f"network.{extension}", "application/octet-stream")


class ObservationSerializer(serializers.ModelSerializer):
    """`value` is in m or degrees, and `sigma` in mm or arc seconds."""

    network = name_of()
    recorded_by = username()
    excluded_by = username()

    class Meta:
        model = NetworkObservation
        exclude = ("project",)


NewObservationSerializer = serializer_of(
    "NewObservation",
    OBSERVATIONS.columns,
    network=serializers.CharField(help_text="The network's name."),
    planned=serializers.MultipleChoiceField(choices=[kind.value for kind in KIND_OF_COLUMN.values()], required=False),
)


class NetworkFilter(django_filters.FilterSet):
    network = django_filters.CharFilter("network__name")


class ObservationApiFilter(ObservationFilter, NetworkFilter):
    pass


class Observations(ProjectViewSet):
    serializer_class = ObservationSerializer
    queryset = (
        NetworkObservation.objects.select_related("network", "recorded_by", "excluded_by")
        .defer("network__result")
        .order_by("id")
    )
    filterset_class = ObservationApiFilter
    write_roles = SURVEYORS

    @extend_schema(request=NewObservationSerializer, responses={201: ObservationSerializer(many=True)})
    def create(self, request: Request, project_id: int) -> Response:
        """Add all that was observed from one station to one target."""
        values = self.given(NewObservationSerializer)
        network = ControlNetwork.objects.filter(project=project_id, name=values["network"]).first()
        if network is None:
            raise BadFields(
                ("network", T("“{name}” is not among the {table}.", name=values["network"], table=NETWORKS.spec.title))
            )
        added = services.add_typed(self.member, network, values, sorted(values.get("planned", ())))
        return Response(ObservationSerializer(added, many=True).data, 201)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def exclude(self, request: Request, project_id: int, pk: int) -> Response:
        """Leave an observation out of a draft network's adjustment. It stays on record, with the reason."""
        one = self.get_object()
        services.exclude(self.member, one, self.given(ReasonSerializer)["reason"])
        return Response(ObservationSerializer(one).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def include(self, request: Request, project_id: int, pk: int) -> Response:
        """Take an excluded observation back into a draft network's adjustment."""
        one = self.get_object()
        services.exclude(self.member, one, None)
        return Response(ObservationSerializer(one).data)


class MarkSerializer(serializers.ModelSerializer):
    network = name_of()

    class Meta:
        model = Mark
        exclude = ("project",)


class Marks(ProjectViewSet):
    """The points of accepted networks."""

    serializer_class = MarkSerializer
    queryset = Mark.objects.select_related("network").defer("network__result").order_by("id")
    filterset_class = NetworkFilter


AdviceQuery = serializer_of("AdviceQuery", [tools.OFFSHORE])
ConversionQuery = serializer_of("ConversionQuery", tools.CONVERSION)


class DueDates(ProjectView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int) -> Response:
        """Re-surveys and calibrations, soonest first."""
        return Response({"results": to_printed(due_dates(self.member.project))})


class Advice(ProjectView):
    @extend_schema(parameters=[AdviceQuery], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int) -> Response:
        """The grades and methods of JTJ 291-98 Appendix E."""
        return Response(to_printed(advise(self.asked(AdviceQuery)["offshore_m"])))


class Conversion(ProjectView):
    @extend_schema(parameters=[ConversionQuery], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int) -> Response:
        """Between CGCS2000 latitude and longitude and the Gauss-Krüger grid."""
        return Response(tools.convert(self.asked(ConversionQuery)))
