"""Slowing the guessing of passwords, by account and never by address, since a whole site may share one.

A browser in which an account has logged in before is counted apart, so strangers cannot lock its owner out.
"""

import logging
import math
import uuid
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib.auth import views
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wharfsite.projects.models import LoginAttempts, User
from wharfsite.projects.trail import digest

FREE_ATTEMPTS = 5
LONGEST_WAIT = timedelta(minutes=15)
FORGOTTEN_AFTER = timedelta(days=1)

log = logging.getLogger(__name__)


def _cookie(username: str) -> str:
    return f"known-{digest(username)[:12]}"


def _wait(key: str) -> timedelta | None:
    """The attempt is counted before the password is looked at, so that many at once gain nothing."""
    now = timezone.now()
    with transaction.atomic():
        LoginAttempts.objects.filter(next_at__lt=now - FORGOTTEN_AFTER).delete()
        attempts, _made = LoginAttempts.objects.select_for_update().get_or_create(key=key, defaults={"next_at": now})
        if attempts.count >= FREE_ATTEMPTS and attempts.next_at > now:
            return attempts.next_at - now
        attempts.count += 1
        doublings = min(attempts.count - FREE_ATTEMPTS, 10)
        attempts.next_at = now + min(timedelta(minutes=2**doublings), LONGEST_WAIT)
        attempts.save()
    return None


class ThrottledBackend(ModelBackend):
    def authenticate(self, request: Any, username: str | None = None, password: str | None = None, **rest: Any) -> Any:
        """The account, or None. While it must wait, the request gets `login_wait` instead."""
        name = User.normalize_username(username or "")
        key = digest([name, request and request.get_signed_cookie(_cookie(name), None, salt=name)])
        if wait := _wait(key):
            if request:
                request.login_wait = wait
            return None
        # PostgreSQL refuses a query that holds a NUL.
        user = None if "\0" in name else super().authenticate(request, name, password)
        if user:
            LoginAttempts.objects.filter(key=key).delete()
        else:
            log.warning("A login failed for account %s", digest(name)[:12])
        return user


class LoginForm(AuthenticationForm):
    username = UsernameField(label=_("Account name"), widget=forms.TextInput({"autofocus": True}))

    def get_invalid_login_error(self) -> Any:
        """Say how long to wait, if that is why the login failed."""
        if wait := getattr(self.request, "login_wait", None):
            message = _("Too many wrong passwords. Try again in {minutes} min.")
            self.error_messages = {"invalid_login": message.format(minutes=math.ceil(wait.total_seconds() / 60))}
        return super().get_invalid_login_error()


class LoginView(views.LoginView):
    form_class = LoginForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        """Log in, and give the browser the cookie by which its attempts are counted apart."""
        response = super().form_valid(form)
        name = form.get_user().get_username()
        lasting: dict[str, Any] = {
            "max_age": timedelta(days=365),
            "httponly": True,
            "samesite": "Lax",
            "path": self.request.path,
        }
        response.set_signed_cookie(_cookie(name), uuid.uuid4().hex, name, secure=self.request.is_secure(), **lasting)
        return response
