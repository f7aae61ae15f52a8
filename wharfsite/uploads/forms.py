"""The form that sends a file or pasted cells."""

from django import forms
from django.utils.translation import gettext_lazy as _

from wharfsite.errors import BadInput
from wharfsite.intake.containers import check_size
from wharfsite.projects.models import Member
from wharfsite.text import T
from wharfsite.uploads import services
from wharfsite.uploads.kinds import UNTOLD, Options, upload_kind
from wharfsite.uploads.models import Upload


class Sending(Options):
    """A file, or cells pasted from a spreadsheet."""

    file = forms.FileField(label=_("File"), required=False)
    pasted = forms.CharField(
        label=_("Or paste cells from a spreadsheet"), required=False, strip=False, widget=forms.Textarea({"rows": 3})
    )

    def send(self, member: Member, kind: str | None) -> Upload:
        """With no kind, it is told from the content."""
        options = dict(self.cleaned_data)
        file = options.pop("file")
        pasted = options.pop("pasted")
        if bool(file) == bool(pasted.strip()):
            raise BadInput(T("Choose a file or paste cells: one of the two."))
        check_size(file.size if file else len(pasted))
        if file:
            name = file.name
            content = file.read()
        else:
            name = "pasted.txt"
            content = pasted.encode()
        if kind is None:
            return services.receive_untold(member, name, content)
        return services.receive(member, kind, name, content, services.as_options(options))


def sending_form(kind: str | None) -> type[Sending]:
    """The form for one kind of upload, with its options after the file."""
    declared = upload_kind(kind or UNTOLD)
    file = forms.FileField(label=_("File"), required=False, help_text=str(declared.formats))
    return type("Sending", (*filter(None, [declared.options]), Sending), {"file": file})
