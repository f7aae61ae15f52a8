"""The pages of the calculators and of saved calculations, within one project."""

from django.urls import path

from qc.pages import calculators as pages

urlpatterns = [
    path("", pages.index, name="calculators"),
    path("saved/", pages.kept_list, name="calculations"),
    path("saved/<int:pk>/", pages.kept_page, name="calculation"),
    path("saved/<int:pk>/as-loads/", pages.as_loads_page, name="as-loads"),
    path("<slug:name>/", pages.calculator_page, name="calculator"),
]
