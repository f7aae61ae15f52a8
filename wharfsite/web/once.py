"""Answering a repeated request with its first answer, and answering a form that a page sends by script."""

import hashlib
import json
import time
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from wharfsite.projects import receipts
from wharfsite.projects.models import Receipt
from wharfsite.projects.tokens import token_of
from wharfsite.projects.trail import digest
from wharfsite.web.guards import Middleware, is_api
from wharfsite.web.telling import Told, tell, told_in

KEPT = timedelta(days=60)
FIELD = "once"
_WAIT_SECONDS = 5


def _content(request: HttpRequest) -> list[Any]:
    """What was sent, as JSON data: a form's fields and the hashes of its files, or else the hash of the body."""
    content: list[Any] = [
        (name, values) for name, values in sorted(request.POST.lists()) if name != "csrfmiddlewaretoken"
    ]
    for name, file in request.FILES.items():
        content.append((name, hashlib.file_digest(file.file, "sha256").hexdigest()))  # type: ignore[union-attr, arg-type]
        file.seek(0)  # type: ignore[union-attr]
    if not content and request.content_type != "multipart/form-data":
        content.append(hashlib.sha256(request.body).hexdigest())
    return content


def _key(request: HttpRequest) -> str | None:
    """The sender's key counts only with the same user, address and content."""
    if request.method not in ("POST", "PUT", "PATCH", "DELETE"):
        return None
    given = request.headers.get("Idempotency-Key") or (not is_api(request) and request.POST.get(FIELD))
    token = token_of(request) if given and is_api(request) else None
    user = token.user_id if token else request.user.pk
    if not (given and user) or "typing" in request.POST:
        return None
    return digest([user, given, request.method, request.get_full_path(), _content(request)])


def _is_saved(key: str) -> bool:
    return Receipt.objects.filter(key=key).exists()


def _answered_receipt(key: str) -> Receipt:
    """Wait a little: the first request may still be running, or its server may have died just after saving."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        receipt = Receipt.objects.get(key=key)
        if receipt.status is not None or time.monotonic() >= deadline:
            return receipt
        time.sleep(0.1)


def _replay(request: HttpRequest, key: str) -> HttpResponse:
    """Answer as the first request was answered, or just say that it was saved if that answer is not kept."""
    receipt = _answered_receipt(key)
    if receipt.status and receipt.status // 100 == 3:
        location, _break, told = receipt.answer.partition("\n")
        for tone, text in json.loads(told or "[]"):
            tell(request, Told(tone, text))
        return redirect(location)
    if is_api(request) and receipt.status:
        return HttpResponse(receipt.answer, "application/json", receipt.status)
    if is_api(request):
        return JsonResponse({"detail": _("This was already saved.")})
    messages.info(request, _("This was already saved."))
    member = getattr(request, "member", None)
    return redirect("dashboard", member.project_id) if member else redirect("projects")


def _keep(attempt: receipts.Attempt, request: HttpRequest, response: Any) -> None:
    """An answer that holds a secret is marked no-store, and is not kept."""
    moved = response.status_code // 100 == 3
    secret = "no-store" in response.get("Cache-Control", "")
    plain = is_api(request) and not (secret or response.streaming) and response.status_code < 300
    answer = ""
    if moved:  # with its verdict, for a sender whose first answer was lost
        answer = f"{response['Location']}\n{json.dumps(told_in(request))}"
    elif plain:
        answer = response.content.decode(errors="replace")
    with suppress(DatabaseError):  # the change is saved, and its sender must be told so
        own = Receipt.objects.filter(key=attempt.key, attempt=attempt.name)
        if own.exists():
            status = response.status_code if moved or plain else 0  # 0: saved, but its answer is not kept
            own.update(status=status, answer=answer)
            if (old := Receipt.objects.filter(at__lt=timezone.now() - KEPT)).exists():
                old.delete()


class Once(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        sender = request.headers.get("X-Sent-For")
        if sender is not None and sender != str(request.user.pk):
            return JsonResponse({"detail": _("Log in")}, status=401)
        try:
            response = self.get_response(request)
            if attempt := receipts.current.get():
                _keep(attempt, request, response)
        finally:
            receipts.current.set(None)
        if sender is not None and response.status_code // 100 == 3:
            told = [one._asdict() for one in told_in(request)]
            return JsonResponse({"location": response["Location"], "told": told})
        return response

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        """Replay the answer to a request that is already saved. Otherwise note its key for the trail."""
        if key := _key(request):
            if _is_saved(key):
                return _replay(request, key)
            receipts.current.set(receipts.Attempt(key))
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Replay the answer if a twin of this request was saved while this one ran."""
        attempt = receipts.current.get()
        return _replay(request, attempt.key) if attempt and isinstance(error, receipts.Repeated) else None
