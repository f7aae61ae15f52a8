"""A file as it was sent, and the answers that a project remembers for later files."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wharfsite.database import ExactJSONField
from wharfsite.projects.models import ProjectRecord, User
from wharfsite.storage import stored_name


class Upload(ProjectRecord):
    kind = models.CharField(max_length=40)
    filename = models.CharField(max_length=255)
    file = models.FileField(upload_to=stored_name)
    sha256 = models.CharField(max_length=64, db_index=True)
    options = ExactJSONField(default=dict)
    answers = ExactJSONField(default=dict)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    saved_at = models.DateTimeField(null=True)
    account = ExactJSONField(null=True)  # how the file was read, once it is saved

    audited_by_hash = ("account",)

    class Meta:
        verbose_name = _("Upload")

    def __str__(self) -> str:
        return self.filename


class RememberedColumn(ProjectRecord):
    """An answer that is not asked again: what a column of one layout is, or what a word means in the project."""

    key = models.CharField(max_length=120)
    answer = models.CharField(max_length=100)

    class Meta:
        verbose_name = _("Remembered column")
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_answer_for_a_column")]

    def __str__(self) -> str:
        return self.key
