"""A comment or photograph attached to a record."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from wharfsite.projects.models import ProjectRecord, User
from wharfsite.storage import stored_name


class Note(ProjectRecord):
    """It is never altered or removed, and changes nothing in the record that it is about."""

    about = models.CharField(max_length=60)
    record = models.BigIntegerField()
    text = models.TextField(default="")
    file = models.FileField(upload_to=stored_name, default="")
    sha256 = models.CharField(max_length=64, default="")
    written_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField()

    class Meta:
        verbose_name = _("Comment")
        indexes = [models.Index(fields=["about", "record"])]

    def __str__(self) -> str:
        return self.text[:60]
