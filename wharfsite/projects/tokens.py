"""API tokens: shown once, stored as a hash, and revocable."""

import hashlib
import secrets
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from wharfsite.projects.models import Token, User
from wharfsite.projects.trail import recording


def hashed(secret: str) -> str:
    """The SHA-256 of a secret, in hex. Secrets are long and random, so they need no salt."""
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: User, name: str) -> tuple[Token, str]:
    """A new token, and its secret, which cannot be had again."""
    secret = secrets.token_urlsafe(32)
    with recording(None, user) as trail:
        return trail.create(Token(user=user, name=name, digest=hashed(secret))), secret


def revoke_token(token: Token) -> None:
    """Delete a token, under its owner's name in the accounts' trail."""
    with recording(None, token.user) as trail:
        trail.delete(token)


def _offered(request: HttpRequest | Request) -> str | None:
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


def token_of(request: HttpRequest | Request) -> Token | None:
    """The token in a request's Authorization header, if it is known and its account is active."""
    usable = Token.objects.select_related("user").filter(user__is_active=True)
    secret = _offered(request)
    if not secret:
        return None
    return usable.filter(digest=hashed(secret)).first()


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        """None if no token is offered, so that another way of logging in is tried."""
        if _offered(request) is None:
            return None
        if (token := token_of(request)) is None:
            raise AuthenticationFailed(_("The token is not known, or has been revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        """Naming a scheme makes a failure 401, and not 403."""
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        """How the OpenAPI schema describes our tokens."""
        return {"type": "http", "scheme": "bearer"}
