"""API routes for projects, members, invitations, tokens and the audit trail."""

from typing import Any, cast

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, viewsets
from rest_framework.authentication import BasicAuthentication, SessionAuthentication
from rest_framework.serializers import BaseSerializer

from wharfsite.projects import invitations, services, tokens
from wharfsite.projects.filters import AuditFilter
from wharfsite.projects.models import AuditEntry, Invitation, Member, Project, Role, Token, User
from wharfsite.projects.trail import require
from wharfsite.projects.verifying import VERIFIERS, verify
from wharfsite.web.api import Calculation, ProjectViewSet, Strict, username


class ProjectSerializer(serializers.ModelSerializer):
    role = serializers.ChoiceField(Role.choices, read_only=True)

    class Meta:
        model = Project
        fields = ("id", "name", "role", "is_demo", "created_at")
        read_only_fields = ("is_demo", "created_at")


class Projects(mixins.CreateModelMixin, mixins.UpdateModelMixin, viewsets.ReadOnlyModelViewSet):
    """The projects that you are a member of, with your role in each."""

    serializer_class = ProjectSerializer
    queryset = Project.objects.none()
    filterset_fields = ("name",)
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Project]:
        roles = Member.objects.filter(user=self.request.user.pk, project=OuterRef("pk")).values("role")
        return Project.objects.annotate(role=Subquery(roles)).filter(role__isnull=False).order_by("id")

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        member = services.create_project(cast(User, self.request.user), serializer.validated_data["name"])
        serializer.instance = self.get_queryset().get(pk=member.project_id)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        member = Member.objects.get(user=cast(User, self.request.user), project=self.kwargs["pk"])
        services.rename_project(member, serializer.validated_data.get("name", member.project.name))
        serializer.instance = self.get_object()


class MemberSerializer(serializers.ModelSerializer):
    username = serializers.CharField(source="user.username", max_length=150)
    password = serializers.CharField(write_only=True, required=False, help_text="Only to create a new account.")

    class Meta:
        model = Member
        fields = ("id", "username", "role", "password")


class RoleSerializer(MemberSerializer):
    username = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Member
        fields = ("id", "username", "role")


class Members(mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, ProjectViewSet):
    queryset = Member.objects.select_related("user").order_by("id")
    filterset_fields = ("role",)
    write_roles = services.ADMINS

    def get_serializer_class(self) -> type[BaseSerializer[Any]]:
        return MemberSerializer if self.action == "create" else RoleSerializer

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        data = serializer.validated_data
        serializer.instance = services.add_member(
            self.member, data["user"]["username"], data["role"], data.get("password", "")
        )

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        member = cast(Member, serializer.instance)
        services.set_role(self.member, member, serializer.validated_data.get("role", member.role))

    def perform_destroy(self, instance: Member) -> None:
        services.set_role(self.member, instance, None)


class AuditEntrySerializer(serializers.ModelSerializer):
    user = username()

    class Meta:
        model = AuditEntry
        fields = ("id", "at", "user", "action", "model", "record", "label", "before", "after", "digest")


class Audit(ProjectViewSet):
    """Every change to the project, newest first."""

    serializer_class = AuditEntrySerializer
    queryset = AuditEntry.objects.select_related("user").order_by("-id")
    filterset_class = AuditFilter


class HashSerializer(Strict):
    hash = serializers.CharField(required=False, max_length=70, help_text="A printed hash that must be in the trail.")


@extend_schema_view(get=extend_schema(parameters=[HashSerializer], responses=OpenApiTypes.OBJECT))
class Verify(Calculation):
    """Check the project's audit trail, and its records and files against that."""

    def result(self) -> object:
        require(self.member.role, VERIFIERS)
        return verify(self.member.project, list(self.asked(HashSerializer).values())).as_data


class InvitationSerializer(serializers.ModelSerializer):
    link = serializers.CharField(read_only=True, help_text="Its path. It is given only when the invitation is made.")

    class Meta:
        model = Invitation
        fields = ("id", "role", "expires_at", "link")
        read_only_fields = ("expires_at",)


@method_decorator(never_cache, "dispatch")
class Invitations(mixins.CreateModelMixin, mixins.DestroyModelMixin, ProjectViewSet):
    serializer_class = InvitationSerializer
    queryset = Invitation.objects.order_by("id")
    write_roles = services.ADMINS

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        invitation, secret = invitations.invite(self.member, serializer.validated_data["role"])
        serializer.instance = vars(invitation) | {"link": reverse("join", args=[secret])}

    def perform_destroy(self, instance: Invitation) -> None:
        invitations.withdraw(self.member, instance)


class TokenSerializer(serializers.ModelSerializer):
    token = serializers.CharField(read_only=True, help_text="The secret. It is given only when the token is made.")

    class Meta:
        model = Token
        fields = ("id", "name", "created_at", "token")
        read_only_fields = ("created_at",)


@method_decorator(never_cache, "dispatch")
class Tokens(mixins.ListModelMixin, mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet):
    """Your API tokens. These routes alone also accept an account name and password, by HTTP Basic."""

    serializer_class = TokenSerializer
    queryset = Token.objects.none()
    authentication_classes = (tokens.TokenAuthentication, SessionAuthentication, BasicAuthentication)
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Token]:
        return Token.objects.filter(user=self.request.user.pk).order_by("id")

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        token, secret = tokens.issue_token(cast(User, self.request.user), serializer.validated_data["name"])
        serializer.instance = vars(token) | {"token": secret}

    def perform_destroy(self, instance: Token) -> None:
        tokens.revoke_token(instance)
