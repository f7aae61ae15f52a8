from dataclasses import asdict
from math import inf

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from qc.actions.tolerances import COVER, RULE_SETS, copy_rules
from qc.models import RuleVersion
from qc.roles import RULE_MAKERS
from qc.tolerances.judge import rule_set
from wharfsite.web.api import Calculation, ProjectViewSet, Strict, username


class CopySerializer(Strict):
    copy = serializers.ChoiceField([*RULE_SETS, COVER])


class RuleSets(Calculation):
    """The codes' rule sets. Posting copies one into the project's rules."""

    write_roles = RULE_MAKERS

    def result(self) -> object:
        sets = [asdict(rule_set(name)) for name in RULE_SETS]
        return {
            "results": [
                one | {"rules": [{k: v for k, v in rule.items() if v != inf} for rule in one["rules"]]} for one in sets
            ]
        }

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
