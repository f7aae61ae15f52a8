"""The frame of a project's API route: membership, roles, and refusals as responses."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from django.urls import URLPattern, URLResolver
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import exception_handler

from wharfsite.errors import NotAllowed, Refusal, WrongState
from wharfsite.projects.models import Member, Role
from wharfsite.projects.trail import require
from wharfsite.serialisation import to_printed
from wharfsite.text import T
from wharfsite.web.pages import membership

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


def report_refusal(error: Exception, context: dict[str, Any]) -> Response | None:
    """DRF's exception handler. A refusal's answer has `detail`, and its reasons under each field's key."""
    if not isinstance(error, Refusal):
        return exception_handler(error, context)
    if isinstance(error, NotAllowed):
        status = 403
    elif isinstance(error, WrongState):
        status = 409
    else:
        status = 400
    by_field: dict[str, list[str]] = {}
    for key, reason in error.by_field:
        if key:
            by_field.setdefault(key, []).append(str(reason))
    return Response({"detail": str(error), **by_field}, status)


def routes(**views: type[viewsets.ViewSetMixin]) -> list[URLPattern | URLResolver]:
    """The routes of each viewset, under its keyword with hyphens for underscores."""
    router = SimpleRouter(use_regex_path=False)
    for name, view in views.items():
        router.register(name.replace("_", "-"), view, name.replace("_", "-"))
    return list(router.urls)


def name_of() -> serializers.Field[Any, Any, Any, Any]:
    """A read-only field that gives a linked record by its name."""
    return serializers.SlugRelatedField(slug_field="name", read_only=True, allow_null=True)


def username() -> serializers.Field[Any, Any, Any, Any]:
    """A read-only field that gives an account by its name."""
    return serializers.SlugRelatedField(slug_field="username", read_only=True, allow_null=True)


def _checked(serializer: serializers.Serializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class ProjectView(generics.GenericAPIView):
    """Any member may read. Services check the role for each write; `write_roles` only refuses others sooner."""

    member: Member
    write_roles: Collection[Role] = tuple(Role)
    lookup_value_converter = "int"

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.member = membership(request, kwargs["project_id"])
        vars(request._request)["member"] = self.member
        if request.method not in SAFE_METHODS:
            require(self.member.role, self.write_roles)

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(project=self.kwargs.get("project_id"))

    def given(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        """The request's body, checked."""
        return _checked(serializer(data=self.request.data))

    def asked(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        """The request's query, checked."""
        return _checked(serializer(data=self.request.query_params.dict()))


class Calculation(ProjectView):
    """A route that only reads. `result` gives its data."""

    def result(self) -> object:
        raise NotImplementedError

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, **arguments: int) -> Response:
        return Response(to_printed(self.result()))


class ProjectViewSet(viewsets.ReadOnlyModelViewSet, ProjectView):
    pass


class Strict(serializers.Serializer):
    """A misspelt key would otherwise be dropped without a word."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := sorted(set(data) - set(self.fields))):
            raise serializers.ValidationError({key: [str(T("This key is not known."))] for key in unknown})
        return super().to_internal_value(data)


class ReasonSerializer(Strict):
    reason = serializers.CharField(max_length=2000)
