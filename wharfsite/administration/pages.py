"""Pages for a person's account and projects, and for a project's name, members and invitations."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from wharfsite.projects import invitations, services, tokens
from wharfsite.projects.models import Invitation, Member, Project, Role, Token, User
from wharfsite.projects.trail import digest
from wharfsite.web.pages import attempt, bound, form_page, posted_id, project_page, url, version_field


class ProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ("name",)


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices)


class MemberForm(RoleForm):
    field_order = ["username", "role"]
    username = forms.CharField(label=_("Account name"), max_length=150)
    password = forms.CharField(
        label=_("First password"),
        help_text=_("Only for a new account. Its owner can change it after logging in."),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ("name",)


def project_list(request: HttpRequest) -> HttpResponse:
    """The user's projects, with a form that starts a new one."""
    user = cast(User, request.user)
    form = bound(ProjectForm, request)
    if form.is_valid():
        return redirect(url("dashboard", services.create_project(user, form.cleaned_data["name"])))
    memberships = user.memberships.select_related("project").order_by("project__name")
    return render(request, "projects/list.html", {"memberships": memberships, "form": form})


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    """The user's API tokens. A new token's secret is shown this once."""
    user = cast(User, request.user)
    secret = None
    if "revoke" in request.POST:
        tokens.revoke_token(get_object_or_404(user.tokens, pk=posted_id(request, "revoke")))
        return redirect("account")
    form = bound(TokenForm, request)
    if form.is_valid():
        _token, secret = tokens.issue_token(user, form.cleaned_data["name"])
        form = TokenForm()
    return render(request, "projects/account.html", {"form": form, "secret": secret, "tokens": user.tokens.all()})


def password(request: HttpRequest) -> HttpResponse:
    """Change the user's own password, and keep them logged in."""
    user = cast(User, request.user)
    form = PasswordChangeForm(user, request.POST or None)
    if form.is_valid():
        services.set_password(user, form.cleaned_data["new_password1"], by=user)
        update_session_auth_hash(request, user)
        messages.success(request, _("Saved."))
        return redirect("account")
    return form_page(request, _("Change password"), form)


@project_page(*services.ADMINS)
def rename(request: HttpRequest, member: Member) -> HttpResponse:
    """Rename the project, unless someone else has done so since the form was opened."""
    form = bound(ProjectForm, request, initial={"name": member.project.name, "version": digest(member.project.name)})
    form.fields["version"] = version_field()
    if attempt(form, lambda data: services.rename_project(member, **data)):
        return redirect(url("dashboard", member))
    return form_page(request, _("Rename the project"), form)


@project_page()
def members(request: HttpRequest, member: Member) -> HttpResponse:
    """Who has which role, with a form by which an admin adds someone."""
    form = bound(MemberForm, request)
    if attempt(form, lambda data: services.add_member(member, **data)):
        return redirect(url("members", member))
    everyone = Member.objects.filter(project=member.project).select_related("user").order_by("id")
    return render(
        request, "projects/members.html", {"members": everyone, "form": form, "is_admin": member.role == Role.ADMIN}
    )


@project_page(*services.ADMINS)
def member_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Change one member's role, or remove them."""
    other = get_object_or_404(Member, project=member.project, pk=pk)
    form = bound(RoleForm, request, initial={"role": other.role, "version": other.role})
    form.fields["version"] = version_field()
    removing = "delete" in request.POST

    def set_role(data: dict[str, Any]) -> None:
        role = None if removing else data["role"]
        services.set_role(member, other, role, data["version"])

    if attempt(form, set_role):
        if removing and other.user == member.user:
            return redirect("projects")
        return redirect(url("members", member))
    return form_page(request, other.user.username, form, delete=_("Remove from the project"))


@never_cache
@project_page(*services.ADMINS)
def invite(request: HttpRequest, member: Member) -> HttpResponse:
    """Make or withdraw an invitation. A new link is shown this once."""
    open_ones = Invitation.objects.filter(project=member.project)
    form = bound(RoleForm, request)
    link = None
    if "withdraw" in request.POST:
        invitations.withdraw(member, get_object_or_404(open_ones, pk=posted_id(request, "withdraw")))
        return redirect(request.path)
    if form.is_valid():
        _invitation, secret = invitations.invite(member, form.cleaned_data["role"])
        link = request.build_absolute_uri(reverse("join", args=[secret]))
    return render(
        request, "projects/invite.html", {"form": form, "link": link, "invitations": open_ones.order_by("id")}
    )
