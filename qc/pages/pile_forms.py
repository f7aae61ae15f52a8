"""The forms for a pile's reading and for an agreed limit."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from qc.piles.offsets.columns import SURVEY
from qc.piles.offsets.verdicts import ITEMS
from qc.uploads.pile_survey import ReadingOptions
from wharfsite.web.fields import form_field

LIMIT_RANGE = (1, 5000)


class ReadingForm(ReadingOptions):
    """The survey's columns. Those that most readings need come first; the template folds the others away."""

    usual = ("pile", "x_m", "y_m", "level_m", "stage", "control", "instrument")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields |= {column.key: form_field(column) for column in SURVEY.columns}
        self.fields["pile"].widget.attrs |= {"list": "pile-names", "autocomplete": "off"}
        for key, hint in (
            ("x_m", _("North")),
            ("y_m", _("East")),
            ("b_m", ""),
            ("measured_on", _("Blank means today.")),
        ):
            self.fields[key].help_text = hint
        self.order_fields(self.usual)


class LimitForm(forms.Form):
    item = forms.ChoiceField(label=_("Item"), choices=lambda: [(item, str(label)) for item, label in ITEMS.items()])
    limit = forms.FloatField(
        label=_("Agreed limit"),
        min_value=LIMIT_RANGE[0],
        max_value=LIMIT_RANGE[1],
        help_text=_("mm, or mm/m for verticality"),
    )
    reason = forms.CharField(
        label=_("Reason"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Such as an obstruction, shallow weathered rock, jetting or a long follower."),
    )
