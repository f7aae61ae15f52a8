"""The API routes of a project's control survey."""

from django.urls import path

from survey.control import api
from survey.control.register import CONTROL
from wharfsite.records.api import table_routes
from wharfsite.web.api import routes

urlpatterns = [
    *table_routes(CONTROL),
    *routes(adjustments=api.Adjustments, observations=api.Observations, marks=api.Marks),
    path("due-dates/", api.DueDates.as_view(), name="due-dates"),
    path("advice/", api.Advice.as_view(), name="advice"),
    path("conversion/", api.Conversion.as_view(), name="conversion"),
]
