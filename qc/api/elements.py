"""The API route that accepts an element at the factory."""

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from qc.elements.register.services import accept
from qc.models import Element
from qc.roles import SUPERVISORS
from wharfsite.web.api import ProjectView


class AcceptElement(ProjectView):
    queryset = Element.objects.all()
    write_roles = SUPERVISORS

    @extend_schema(request=None, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request, project_id: int, pk: int) -> Response:
        """Accept a precast element at the factory (JTJ 291-98 10.1.6)."""
        element = self.get_object()
        accept(self.member, element)
        return Response({"id": pk, "state": element.state})
