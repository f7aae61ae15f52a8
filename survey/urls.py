"""The pages of a project's control survey."""

from django.urls import path

from survey.control import pages
from survey.control.register import CONTROL
from wharfsite.records.pages import table_urls

urlpatterns = [
    path("", pages.overview, name="control"),
    path("<int:pk>/", pages.network_page, name="network"),
    path("<int:pk>/file/", pages.network_file, name="network-file"),
    path("<int:pk>/observations/", pages.observation_list, name="observations"),
    path("<int:pk>/observations/new/", pages.new_observation, name="new-observation"),
    path("observations/<int:pk>/exclude/", pages.exclude_observation, name="exclude-observation"),
    path("advice/", pages.advice, name="advice"),
    path("conversion/", pages.conversion, name="conversion"),
    *table_urls(CONTROL),
]
