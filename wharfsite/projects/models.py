"""Accounts, projects and members, the audit trail, and the base classes of a project's records."""

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wharfsite.database import ExactJSONField


class User(AbstractUser):
    is_demo = models.BooleanField(default=False)


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    SITE_ENGINEER = "site-engineer", _("Site engineer")
    SUPERVISOR = "supervisor", _("Supervisor")
    DESIGNER = "designer", _("Designer")
    ADMIN = "admin", _("Project admin")


WRITERS = tuple(role for role in Role if role != Role.VIEWER)


class Project(models.Model):
    name = models.CharField(_("Project name"), max_length=200)
    is_demo = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("Project")

    def __str__(self) -> str:
        return self.name


class ProjectRecord(models.Model):
    """Anything that belongs to one project."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")

    # Bulky fields, which the audit trail holds by their hash.
    audited_by_hash: tuple[str, ...] = ()

    class Meta:
        abstract = True


class Member(ProjectRecord):
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("Role"), max_length=20, choices=Role)

    class Meta:
        verbose_name = _("Member")
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return self.user.username


class Token(models.Model):
    """Only a hash of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("What the token is for"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Action(models.TextChoices):
    CREATE = "create", _("Created")
    CHANGE = "change", _("Changed")
    DELETE = "delete", _("Deleted")


class AuditEntry(models.Model):
    """One change to one record. Changes to accounts have no project; those made by a job or command have no user."""

    project = models.ForeignKey(Project, models.PROTECT, null=True, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField()
    action = models.CharField(max_length=10, choices=Action)
    model = models.CharField(max_length=60)
    record = models.BigIntegerField()
    label = models.CharField(max_length=200)
    before = ExactJSONField(null=True)
    after = ExactJSONField(null=True)
    digest = models.CharField(max_length=64)  # of this entry and the one before it in its chain

    class Meta:
        indexes = [models.Index(fields=["model", "record"])]

    def __str__(self) -> str:
        return f"{self.action} {self.model} {self.label}"


class Chain(models.Model):
    """Where the audit trail of a project ends. Its key is the project's id."""

    key = models.BigIntegerField(primary_key=True)
    length = models.BigIntegerField(default=0)
    digest = models.CharField(max_length=64, default="")

    def __str__(self) -> str:
        return self.digest


class Invitation(ProjectRecord):
    """Only a hash of its secret is kept. It is deleted when it is used."""

    role = models.CharField(_("Role"), max_length=20, choices=Role)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        verbose_name = _("Invitation")

    def __str__(self) -> str:
        return f"#{self.pk}"


class Receipt(models.Model):
    """That a keyed request saved its change. Its status is None until it is answered, and 0 if that is not kept."""

    key = models.CharField(max_length=64, primary_key=True)
    attempt = models.CharField(max_length=32)
    at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField(null=True)
    answer = models.TextField(default="")

    def __str__(self) -> str:
        return self.key


class LoginAttempts(models.Model):
    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    next_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


class Named(ProjectRecord):
    name = models.CharField(max_length=100)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name
