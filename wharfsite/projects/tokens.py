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
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: User, name: str) -> tuple[Token, str]:
    secret = secrets.token_urlsafe(32)
    with recording(None, user) as trail:
        return trail.create(Token(user=user, name=name, digest=hashed(secret))), secret


def revoke_token(token: Token) -> None:
    with recording(None, token.user) as trail:
        trail.delete(token)


def _offered(request: HttpRequest | Request) -> str | None:
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


def token_of(request: HttpRequest | Request) -> Token | None:
    usable = Token.objects.select_related("user").filter(user__is_active=True)
    return usable.filter(digest=hashed(secret)).first() if (secret := _offered(request)) else None


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if _offered(request) is None:
            return None
        if (token := token_of(request)) is None:
            raise AuthenticationFailed(_("The token is not known, or has been revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
