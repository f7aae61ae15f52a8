"""API routes that work the code's calculations, and keep them in a project."""

from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.calculators import catalogue, sheets
from design.models import Calculation
from qc.actions import calculated_loads
from qc.calculations.calculators import catalogue as project_catalogue
from qc.calculations.calculators import services
from qc.roles import DESIGN_EDITORS
from wharfsite import __version__
from wharfsite.projects.models import WRITERS
from wharfsite.reporting.printing import as_pdf
from wharfsite.serialisation import to_printed
from wharfsite.web import api
from wharfsite.web.fields import serializer_of
from wharfsite.web.pages import download


class Calculators(api.Calculation):
    """Every calculator, with an example of its input."""

    def result(self) -> object:
        return {"results": catalogue.listed(project_catalogue.questions(self.member.project))}


class Calculate(api.ProjectView):
    @extend_schema(
        request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT, parameters=[OpenApiParameter("type", enum=["pdf"])]
    )
    def post(self, request: Request, project_id: int, name: str) -> HttpResponse:
        """Work a calculation from the input in the body. Nothing is stored."""
        if name not in project_catalogue.NAMES:
            raise Http404
        one = project_catalogue.named(name, self.member.project)
        given = one.checked(request.data)
        result = one.run(given)
        if request.query_params.get("type") == "pdf":
            return download(as_pdf(sheets.sheet(one, given, result, __version__)), f"{name}.pdf", "application/pdf")
        return Response(to_printed(catalogue.as_data(result)))


class CalculationSerializer(serializers.ModelSerializer):
    saved_by = api.username()
    result = serializers.SerializerMethodField()

    class Meta:
        model = Calculation
        exclude = ("project",)

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_result(self, kept: Calculation) -> Any:
        return to_printed(catalogue.as_data(services.result_of(kept)))


class NewCalculationSerializer(api.Strict):
    name = serializers.CharField(max_length=100)
    calculator = serializers.ChoiceField(project_catalogue.NAMES)
    input = serializers.JSONField()


AsLoadsSerializer = serializer_of("AsLoads", calculated_loads.COLUMNS)


class Calculations(api.ProjectViewSet):
    """Calculations that were saved in the project. They are never altered."""

    serializer_class = CalculationSerializer
    queryset = Calculation.objects.select_related("saved_by").order_by("-id")
    filterset_fields = ("name", "calculator")
    write_roles = WRITERS

    @extend_schema(request=NewCalculationSerializer, responses={201: CalculationSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        return Response(
            CalculationSerializer(services.keep(self.member, **self.given(NewCalculationSerializer))).data, 201
        )

    @extend_schema(request=AsLoadsSerializer, responses={201: OpenApiTypes.OBJECT})
    @action(["post"], detail=True, url_path="as-loads", write_roles=DESIGN_EDITORS)
    def as_loads(self, request: Request, project_id: int, pk: int) -> Response:
        """Add the loads that it gives to a bent type."""
        return Response(
            {"loads": calculated_loads.add_as_loads(self.member, self.get_object(), self.given(AsLoadsSerializer))}, 201
        )

    @extend_schema(responses=api.FILE)
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> HttpResponse:
        return download(services.sheet_of(self.get_object()), f"calculation-{pk}.pdf", "application/pdf")
