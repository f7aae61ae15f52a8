from django.urls import path

from design.calculating import pages

urlpatterns = [
    path("", pages.index, name="calculators"),
    path("saved/", pages.kept_list, name="calculations"),
    path("saved/<int:pk>/", pages.kept_page, name="calculation"),
    path("<slug:name>/", pages.calculator_page, name="calculator"),
]
