"""API tokens: shown once, stored as a hash, and revocable."""

import hashlib
import secrets
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from wharfsite.projects.models import Token, User
from wharfsite.projects.trail import recording


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: User, name: str) -> tuple[Token, str]:
    secret = secrets.token_urlsafe(32)
    with recording(None, user) as trail:
        return trail.create(Token(user=user, name=name, digest=_digest(secret))), secret


def revoke_token(token: Token) -> None:
    with recording(None, token.user) as trail:
        trail.delete(token)


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        token = (
            Token.objects.select_related("user").filter(digest=_digest(secret.strip()), user__is_active=True).first()
        )
        if token is None:
            raise AuthenticationFailed(_("The token is not known, or has been revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
