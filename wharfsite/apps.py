"""The Django app that every other app stands on."""

from django.apps import AppConfig
from django.utils.translation import get_language

from wharfsite.text import take_language_from


class ShellConfig(AppConfig):
    name = "wharfsite"

    def ready(self) -> None:
        """Make every `Text` print in the language of the current request."""
        take_language_from(get_language)
