"""What every request passes through: its log line, its security headers, and an answer if storage fails."""

import logging
import re
import time
from collections.abc import Callable

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
_SLOW_SECONDS = 2

log = logging.getLogger("wharfsite.requests")


def is_api(request: HttpRequest) -> bool:
    """Whether the request should be answered in JSON, and not with a page."""
    return request.path.startswith("/api/")


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response


class Guards(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        start = time.perf_counter()
        response = self.get_response(request)
        policy = POLICY
        if request.path == "/api/v1/docs/":  # Swagger UI sets styles
            policy += "; style-src 'self' 'unsafe-inline'"
        response.headers.setdefault("Content-Security-Policy", policy)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        seconds = time.perf_counter() - start
        if request.method != "GET" or response.status_code >= 400 or seconds > _SLOW_SECONDS:
            path = re.sub(r"^/join/.*", "/join/…", request.path)  # the rest is a secret
            user = getattr(vars(request).get("member"), "user_id", "-")
            log.info("%s %r %s %.0f ms, user %s", request.method, path, response.status_code, 1000 * seconds, user)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Answer 503 if the disk or the database has failed. Other errors are left to Django."""
        if not isinstance(error, OperationalError | InterfaceError | OSError):
            return None
        log.error("Storage failed", exc_info=error)
        cause = _("The server's disk may be full, or its database out of reach. Try again, or tell its keeper.")
        if is_api(request):
            return JsonResponse({"detail": cause}, status=503)
        return HttpResponse(render_to_string("500.html", {"cause": cause}), status=503)
