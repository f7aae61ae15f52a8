"""The API route that lists a project's background jobs."""

from rest_framework import serializers

from wharfsite.jobs.models import Job
from wharfsite.web.api import ProjectViewSet


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = ("id", "kind", "state", "done", "total", "items", "failed_items", "created_at", "finished_at")


class Jobs(ProjectViewSet):
    """Background work and its progress, newest first."""

    serializer_class = JobSerializer
    queryset = Job.objects.order_by("-id")
    filterset_fields = ("kind", "state")
