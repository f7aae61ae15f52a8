"""Pages that show how a project's background jobs are getting on."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext_lazy as _

from wharfsite.jobs.models import Job
from wharfsite.jobs.queue import kind_of
from wharfsite.projects.models import Member
from wharfsite.web.lists import Badge, ListColumn, list_page
from wharfsite.web.pages import project_page


@project_page()
def job_list(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's jobs, newest first. The page follows those that are running."""
    columns = (
        ListColumn(_("When"), lambda job: job.created_at),
        ListColumn(_("Job"), lambda job: kind_of(job).title),
        ListColumn(_("State"), lambda job: Badge(job.state, job.get_state_display())),
        ListColumn(_("Progress"), lambda job: f"{job.done} / {job.total}", "number"),
        ListColumn(_("Failed"), lambda job: len(job.failed_items) or None, "number"),
        ListColumn(_("Who"), lambda job: job.created_by and job.created_by.username, "minor"),
    )
    jobs = Job.objects.filter(project=member.project).select_related("created_by").order_by("-id")
    return list_page(request, _("Jobs"), jobs, columns, live=True)


@project_page()
def progress(request: HttpRequest, member: Member) -> HttpResponse:
    """The counts of `progress_of` as JSON, for a page's script to poll."""
    return JsonResponse(vars(request)["progress"])
