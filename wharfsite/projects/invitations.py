"""Links that let someone in once, with a password of their own: to a project, or as a new site's first user."""

import secrets
from datetime import timedelta

from django.core import signing
from django.utils import timezone

from wharfsite.errors import WrongState
from wharfsite.projects.chain import ACCOUNTS
from wharfsite.projects.models import Chain, Invitation, Member, User
from wharfsite.projects.services import ADMINS, admit, new_account
from wharfsite.projects.tokens import hashed
from wharfsite.projects.trail import change, recording
from wharfsite.text import T

LIFE = timedelta(days=7)
SPENT = T("This link has been used, withdrawn, or has expired. Ask for another.")
_FIRST = signing.TimestampSigner(salt="first account", sep=".")


def invite(admin: Member, role: str) -> tuple[Invitation, str]:
    """A new invitation and its secret. Only the secret's hash is kept, so it cannot be shown again."""
    secret = secrets.token_urlsafe(24)
    with change(admin, ADMINS) as trail:
        made = {"invited_by": admin.user, "expires_at": trail.now + LIFE}
        return trail.create(Invitation(project=admin.project, role=role, digest=hashed(secret), **made)), secret


def withdraw(admin: Member, invitation: Invitation) -> None:
    """Delete an invitation, if it has not been used meanwhile."""
    with change(admin, ADMINS) as trail:
        if current := Invitation.objects.filter(pk=invitation.pk).first():
            trail.delete(current)


def invitation_for(secret: str) -> Invitation | None:
    """It lapses if whoever made it is no longer an admin."""
    found = Invitation.objects.filter(digest=hashed(secret), expires_at__gt=timezone.now()).first()
    stands = found and Member.objects.filter(project=found.project, user=found.invited_by, role__in=ADMINS).exists()
    return found if stands else None


def accept(secret: str, user: User | None, username: str = "", password: str = "") -> Member:
    """As the given user, or with a new account."""
    if (invitation := invitation_for(secret)) is None:
        raise WrongState(SPENT)
    account = user or new_account(username, password, invitation.project.is_demo)
    with recording(invitation.project, user) as trail:
        if invitation_for(secret) is None:
            raise WrongState(SPENT)
        trail.user = user or trail.create(account)
        trail.delete(invitation)
        return admit(trail, trail.user, invitation.role)


def first_secret() -> str:
    """A signed secret for the link that makes a new site's first account. Nothing is stored."""
    return _FIRST.sign("first")


def opens_the_site(secret: str) -> bool:
    """Whether this is an unexpired `first_secret`, and the site still has no account."""
    try:
        return bool(_FIRST.unsign(secret, LIFE)) and not User.objects.exists()
    except signing.BadSignature:
        return False


def make_first_account(secret: str, username: str, password: str) -> User:
    """Make the account. The accounts' chain is locked first, so only one of two at once succeeds."""
    account = new_account(username, password, False)
    with recording(None) as trail:
        Chain.objects.select_for_update().get_or_create(key=ACCOUNTS)
        if not opens_the_site(secret):
            raise WrongState(SPENT)
        return trail.create(account)
