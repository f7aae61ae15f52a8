"""API routes for the codes' rule sets, and the versions of a project's own rules."""

from dataclasses import asdict
from math import inf
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from qc.actions.tolerances import COVER, RULE_SETS, copy_rules
from qc.models import RuleVersion
from qc.roles import RULE_MAKERS
from qc.tolerances.judge import rule_set
from wharfsite.web.api import Calculation, ProjectViewSet, Strict, username


def _rule_set_data(name: str) -> dict[str, Any]:
    """JSON has no infinity, so a bound that is infinite is left out."""
    data = asdict(rule_set(name))
    rules = [{key: value for key, value in rule.items() if value != inf} for rule in data["rules"]]
    return data | {"rules": rules}


class CopySerializer(Strict):
    copy = serializers.ChoiceField([*RULE_SETS, COVER])


class RuleSets(Calculation):
    """The codes' rule sets. Posting copies one into the project's rules."""

    write_roles = RULE_MAKERS

    def result(self) -> object:
        return {"results": [_rule_set_data(name) for name in RULE_SETS]}

    @extend_schema(request=CopySerializer, responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        copy_rules(self.member, self.given(CopySerializer)["copy"])
        return Response(status=204)


class VersionSerializer(serializers.ModelSerializer):
    made_by = username()

    class Meta:
        model = RuleVersion
        exclude = ("project",)


class Versions(ProjectViewSet):
    """The project's own rules as they stood after each change."""

    serializer_class = VersionSerializer
    queryset = RuleVersion.objects.select_related("made_by").order_by("number")
