from django.urls import path

from design.calculating import api
from wharfsite.web.api import routes

urlpatterns = [
    path("calculators/", api.Calculators.as_view(), name="calculators"),
    path("calculators/<slug:name>/", api.Calculate.as_view(), name="calculator"),
    *routes(calculations=api.Calculations),
]
