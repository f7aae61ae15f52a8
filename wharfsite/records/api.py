"""An API route for each table of a register."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, URLResolver, path
from django.utils import timezone
from rest_framework import generics, mixins, serializers

from wharfsite.records import services
from wharfsite.records.filters import filter_for
from wharfsite.records.tables import Register, Table
from wharfsite.web.api import ProjectView, ProjectViewSet, Strict, routes
from wharfsite.web.fields import api_field
from wharfsite.web.lists import as_data
from wharfsite.web.telling import in_words, news_since

_VERSION = "Send back the one that you read, to get 409 if someone else has changed the record since."
_ON_SAVING = "Only in the answer to a save."


class _RecordSerializer(Strict):
    table: Table

    def to_representation(self, instance: Any) -> dict[str, Any]:
        derived = {key: as_data(column.value(instance)) for key, column in self.table.derived.items()}
        data = {"id": instance.pk, **self.table.values(instance), **derived, "version": self.table.version(instance)}
        return data | self.context.get("on_saving", {})


class _Editing(ProjectView):
    register: Register
    table: Table

    def get_queryset(self) -> QuerySet[Any]:
        return self.table.records(self.kwargs.get("project_id"))

    def perform_create(self, serializer: serializers.BaseSerializer[Any]) -> None:
        values = serializer.validated_data
        pk = self.kwargs.get("pk")
        started = timezone.now()
        saved = serializer.instance = services.save_record(self.member, self.register, self.table, values, pk)
        remarks = [*self.table.remarks_on(saved), *news_since(self.member.project, started)]
        on_saving: dict[str, object] = {}
        if remarks:
            on_saving["remarks"] = list(map(in_words, remarks))
        if self.table.verdicts:
            on_saving["verdict"] = next(map(as_data, self.table.verdicts([saved])), None)
        serializer.context["on_saving"] = on_saving

    perform_update = perform_create

    def perform_destroy(self, instance: Any) -> None:
        services.delete_record(
            self.member, self.register, self.table, instance.pk, self.request.query_params.get("version")
        )


class _Many(_Editing, mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin):
    pass


class _One(_Editing, generics.RetrieveUpdateAPIView):
    def get_object(self) -> Any:
        return self.get_queryset().first() if self.request.method == "PUT" else get_object_or_404(self.get_queryset())


def _serializer_fields(table: Table) -> dict[str, Any]:
    """The table's columns, then what is worked out from them, then the version."""
    fields = {column.key: api_field(column) for column in table.spec.columns}
    fields |= {key: serializers.JSONField(read_only=True) for key in table.derived}
    fields["remarks"] = serializers.ListField(child=serializers.CharField(), read_only=True, help_text=_ON_SAVING)
    if table.verdicts:
        fields.setdefault("verdict", serializers.JSONField(read_only=True, help_text=_ON_SAVING))
    fields["version"] = serializers.CharField(required=False, help_text=_VERSION)
    return fields


def table_routes(register: Register) -> list[URLPattern | URLResolver]:
    """Each table's routes: a list and its records, or one address if a project has just one record."""
    patterns: list[URLPattern | URLResolver] = []
    for table in register.tables:
        name = table.model.__name__
        fields = _serializer_fields(table)
        shared: dict[str, Any] = {"__doc__": table.intro.render("en"), "table": table}
        serializer = type(
            f"{name}Serializer",
            (_RecordSerializer,),
            shared | {"id": serializers.IntegerField(read_only=True)} | fields,
        )
        shared |= {"register": register, "serializer_class": serializer, "write_roles": register.roles}
        if table.identity:
            view: Any = type(f"{name}Records", (_Many, ProjectViewSet), shared | {"filterset_class": filter_for(table)})
            patterns += routes(**{table.name: view})
        else:
            view = type(f"{name}Record", (_One,), shared)
            patterns.append(path(f"{table.name}/", view.as_view(), name=table.name))
    return patterns
