"""The archive of a project's records that is made for handover."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from wharfsite.projects.models import ProjectRecord, User
from wharfsite.storage import stored_name


class Archive(ProjectRecord):
    """A handover archive. It has no file until its job is done."""

    language = models.CharField(max_length=10)
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()
    file = models.FileField(upload_to=stored_name, default="")
    sha256 = models.CharField(max_length=64, default="")

    class Meta:
        verbose_name = _("Handover archive")

    def __str__(self) -> str:
        return f"handover-{self.pk}.zip"
