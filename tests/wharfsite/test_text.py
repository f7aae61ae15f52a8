import gettext
import string

import pytest

from tools import translations
from wharfsite.templatetags.shell import share
from wharfsite.text import LOCALE_DIR, T


def test_every_message_has_compiled_chinese_with_the_same_values():
    """If this fails, run tools/translations.py and fill in django.po."""
    compiled, stored = gettext.translation("django", LOCALE_DIR, ["zh_Hans"]), translations.stored()

    def names(template):
        return {name for _, name, _, _ in string.Formatter().parse(template) if name}

    for message, file in translations.messages():
        assert message in stored and stored[message].string, (file, message)
        assert compiled.gettext(message) == stored[message].string
        assert names(message) == names(stored[message].string), message


def test_one_message_is_read_in_either_language_and_values_stay_as_they_are():
    message = T("Pile {name}: {what}", name="{what} %s", what=T("uplift"))
    assert (message.render("en"), message.render("zh-hans")) == ("Pile {what} %s: uplift", "桩 {what} %s：抗拔")


@pytest.mark.parametrize(("value", "printed"), [(0.996, "1.00"), (1, "1.00"), (1.0004, "1.0004"), (1.236, "1.24")])
def test_a_failing_utilisation_never_prints_as_one(value, printed):
    assert share(value) == printed
