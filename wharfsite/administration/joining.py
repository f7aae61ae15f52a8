"""The page behind an invitation's link."""

from typing import Any

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from wharfsite.projects import invitations
from wharfsite.projects.models import User
from wharfsite.web.pages import attempted, bound, url


def _password(label: Any) -> forms.CharField:
    return forms.CharField(label=label, strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}))


class AccountForm(forms.Form):
    username = forms.CharField(label=_("Account name"), max_length=150)
    password = _password(_("Password"))
    again = _password(_("The password again"))

    def clean_again(self) -> str:
        """Refuse a second password that differs from the first."""
        if self.cleaned_data["again"] != self.cleaned_data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return str(self.cleaned_data["again"])


@login_not_required
def join(request: HttpRequest, secret: str) -> HttpResponse:
    """Admit the link's holder to its project, or make a new site's first account. Then log them in."""
    invitation = invitations.invitation_for(secret)
    user = request.user if isinstance(request.user, User) else None
    if not (invitation or invitations.opens_the_site(secret)):
        return render(request, "403.html", {"reasons": [invitations.SPENT]}, status=404)
    form = bound(forms.Form if user else AccountForm, request)

    def act(data: dict[str, Any]) -> tuple[User, str]:
        account = data.get("username", ""), data.get("password", "")
        if invitation is None:
            return invitations.make_first_account(secret, *account), "projects"
        member = invitations.accept(secret, user, *account)
        return member.user, url("dashboard", member)

    if done := attempted(form, act):
        joined, destination = done
        login(request, joined)
        return redirect(destination)
    return render(request, "projects/join.html", {"form": form, "invitation": invitation})
