from datetime import timedelta

import pytest
from django.utils import timezone

from wharfsite.jobs import worker
from wharfsite.jobs.models import Job
from wharfsite.jobs.queue import JobKind, enqueue, progress_of
from wharfsite.projects.trail import recording
from wharfsite.text import verbatim


class Killed(BaseException):
    """Stops a worker where it stands, with no chance to tidy up."""


@pytest.fixture
def work(team, monkeypatch):
    """Queue items 1 to 3, to be done by the given function."""

    def queue(function):
        monkeypatch.setattr(
            worker, "kind_of", lambda job: JobKind(verbatim("test"), lambda project, item: function(item))
        )
        with recording(team.project) as trail:
            return enqueue(trail, "test", [1, 2, 3])

    return queue


def let_leases_run_out():
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))


def test_progress_is_visible_item_by_item(team, work):
    seen = []
    work(lambda item: seen.append(progress_of(team.project)))
    worker.run_pending()
    assert [(progress["done"], progress["total"]) for progress in seen] == [(0, 3), (1, 3), (2, 3)]
    assert Job.objects.get().state == "done" and progress_of(team.project)["total"] == 0


def test_a_killed_workers_job_goes_on_where_it_stopped_once_its_lease_is_out(work):
    done = []

    def dies_once(item):
        done.append(item)
        if done == [1, 2]:
            raise Killed

    work(dies_once)
    with pytest.raises(Killed):
        worker.run_pending()
    assert worker.claim() is None
    let_leases_run_out()
    worker.run_pending()
    assert done == [1, 2, 2, 3] and Job.objects.get().state == "done"


def test_a_worker_that_was_thought_dead_gives_way(work):
    done = []
    work(done.append)
    slow = worker.claim()
    let_leases_run_out()
    worker.run_pending()
    worker.run(slow)
    assert done == [1, 2, 3, 1] and (Job.objects.get().state, Job.objects.get().done) == ("done", 3)


def test_one_items_error_does_not_stop_the_others(work):
    work(lambda item: 1 / (item - 2))
    worker.run_pending()
    assert Job.objects.values_list("state", "done", "failed_items").get() == ("failed", 3, [2])


def test_an_item_that_always_kills_its_worker_is_given_up(work):
    def deadly(item):
        if item == 1:
            raise Killed

    work(deadly)
    for _ in range(worker.MOST_ATTEMPTS):
        with pytest.raises(Killed):
            worker.run_pending()
        let_leases_run_out()
    worker.run_pending()
    assert Job.objects.values_list("state", "failed_items").get() == ("failed", [1])


def test_many_bents_are_shared_among_jobs(wharf, monkeypatch):
    for bent in (1, 2, 3):
        wharf.read_bent(bent, {4: (0, 140)})
    worker.run_pending()
    monkeypatch.setattr("qc.calculations.rechecks.queuing.BENTS_IN_A_JOB", 2)
    api = wharf.api(wharf.designer)
    api("patch", f"loads/{api('get', 'loads/')['results'][0]['id']}/", {"name": "renamed"})
    assert [job.total for job in Job.objects.filter(state="queued").order_by("id")] == [2, 1]
