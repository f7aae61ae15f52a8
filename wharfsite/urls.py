"""The site's routes. A project's pages are under /projects/ID/, and its API under /api/v1/projects/ID/."""

from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required, login_required
from django.urls import URLPattern, URLResolver, include, path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from wharfsite.administration import api as projects_api
from wharfsite.administration import audit_pages as auditing
from wharfsite.administration import job_api as jobs_api
from wharfsite.administration import job_pages as jobs
from wharfsite.administration import pages as projects
from wharfsite.administration.joining import join
from wharfsite.notes import api as notes_api
from wharfsite.notes import pages as notes
from wharfsite.projects.throttle import LoginView
from wharfsite.uploads import api as uploads_api
from wharfsite.uploads import pages as uploads
from wharfsite.web.api import routes
from wharfsite.web.health import health

in_project: list[URLPattern | URLResolver] = [
    path("members/", projects.members, name="members"),
    path("members/<int:pk>/", projects.member_page, name="member"),
    path("members/invite/", projects.invite, name="invite"),
    path("audit/verify/", auditing.verify_page, name="verify"),
    path("rename/", projects.rename, name="rename-project"),
    path("audit/", auditing.audit, name="audit"),
    path("jobs/", jobs.job_list, name="jobs"),
    path("jobs/progress/", jobs.progress, name="job-progress"),
    path("uploads/", uploads.upload_list, name="uploads"),
    path("uploads/new/", uploads.new, name="any-upload"),
    path("uploads/new/<slug:kind>/", uploads.new, name="new-upload"),
    path("uploads/template/<slug:kind>/", uploads.template, name="upload-template"),
    path("uploads/<int:pk>/", uploads.preview, name="upload"),
    path("uploads/<int:pk>/file/", uploads.original, name="upload-file"),
    path("uploads/<int:pk>/marked/", uploads.marked, name="upload-marked"),
    path("notes/<str:model>/<int:pk>/", notes.add, name="add-note"),
    path("photos/<int:pk>/", notes.photo, name="photo"),
    path("calculators/", include("qc.calculator_urls")),
    path("control/", include("survey.urls")),
    path("", include("qc.urls")),
]
api_in_project = [
    *routes(members=projects_api.Members, audit=projects_api.Audit, jobs=jobs_api.Jobs, uploads=uploads_api.Uploads),
    *routes(notes=notes_api.Notes, invitations=projects_api.Invitations),
    path("verify/", projects_api.Verify.as_view(), name="verify"),
    path("", include("survey.api_urls")),
    path("", include("qc.api_urls")),
]
api = [
    *routes(projects=projects_api.Projects, tokens=projects_api.Tokens),
    path("projects/<int:project_id>/", include(api_in_project)),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(SpectacularSwaggerSplitView.as_view(url_name="api:schema")), name="docs"),
]
urlpatterns = [
    path("", projects.project_list, name="projects"),
    path("login/", LoginView.as_view(), name="login"),
    path("join/<str:secret>/", join, name="join"),
    path("health/", health, name="health"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("language/", login_not_required(set_language), name="language"),
    path("account/", projects.account, name="account"),
    path("account/password/", projects.password, name="password"),
    path("projects/<int:project_id>/", include(in_project)),
    path("api/v1/", include((api, "api"))),
]
