"""Changes to projects, their members, and accounts."""

from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from wharfsite.errors import BadInput, WrongState
from wharfsite.projects.models import Member, Project, Role, User
from wharfsite.projects.trail import Trail, change, digest, recording, refuse_if_outdated, snapshot
from wharfsite.text import T, verbatim

ADMINS = (Role.ADMIN,)


def create_project(user: User, name: str) -> Member:
    """Its maker becomes its admin. Whatever a demonstration account makes is a demonstration too."""
    with recording(None):
        project = Project.objects.create(name=name, is_demo=user.is_demo)
        with recording(project, user) as trail:
            trail.log(project, None, snapshot(project))
            return trail.create(Member(project=project, user=user, role=Role.ADMIN))


def rename_project(admin: Member, name: str, version: str | None = None) -> Project:
    """`version` is the digest of the name that the admin saw. If it is given, it must still hold."""
    with change(admin, ADMINS) as trail:
        project = Project.objects.get(pk=admin.project_id)
        refuse_if_outdated(version, digest(project.name))
        trail.update(project, name=name)
        return project


def add_member(admin: Member, username: str, role: str, password: str = "") -> Member:
    """Add an existing account, or with a first password a new one."""
    with change(admin, ADMINS) as trail:
        user = User.objects.filter(username=User.normalize_username(username)).first()
        if user and password:
            raise BadInput(T("The account “{name}” exists already. Leave the password empty to add it.", name=username))
        if user is None:
            user = trail.create(new_account(username, password, admin.project.is_demo))
        return admit(trail, user, role)


def admit(trail: Trail, user: User, role: str) -> Member:
    """Make an account a member of the trail's project. The caller has checked who may do so."""
    if user.is_demo and not trail.project.is_demo:
        raise BadInput(T("A demonstration account cannot join a real project."))
    if Member.objects.filter(project=trail.project, user=user).exists():
        raise BadInput(T("“{name}” is already a member.", name=user.username))
    return trail.create(Member(project=trail.project, user=user, role=role))


def new_account(username: str, password: str, is_demo: bool) -> User:
    """An unsaved account whose name and password have been validated. Raises BadInput."""
    if not password:
        raise BadInput(T("There is no account “{name}”. Give a first password to create it.", name=username))
    user = User(username=username, password=make_password(password), is_demo=is_demo)
    try:
        user.full_clean()
        validate_password(password, user)
    except ValidationError as error:
        raise BadInput(*map(verbatim, error.messages)) from error
    return user


def set_role(admin: Member, member: Member, role: str | None, version: str | None = None) -> None:
    """Change a member's role, or with None remove them. What they recorded and signed stays under their name."""
    with change(admin, ADMINS) as trail:
        members = Member.objects.filter(project=admin.project)
        if role != Role.ADMIN and not members.filter(role=Role.ADMIN).exclude(pk=member.pk).exists():
            raise WrongState(T("A project must keep at least one admin."))
        if (role_now := members.filter(pk=member.pk).values_list("role", flat=True).first()) is None:
            raise WrongState(T("The record no longer exists."))
        refuse_if_outdated(version, role_now)
        member.role = role_now
        if role is None:
            trail.delete(member)
        else:
            trail.update(member, role=role)


def set_password(user: User, password: str, by: User | None) -> None:
    """Store a password's hash, and log that `by` changed it. The caller has validated it."""
    with recording(None, by) as trail:
        trail.update(user, password=make_password(password))
