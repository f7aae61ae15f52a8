"""Django's settings. What a site may change comes from the environment: see docs/operations.md."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

import environ

from wharfsite import __version__
from wharfsite.home import home, secret_key
from wharfsite.intake.sheets import MOST_FILE_BYTES
from wharfsite.text import LOCALE_DIR

env = environ.Env()
HOME = home()

SECRET_KEY = env.str("WHARFSITE_SECRET_KEY", "") or secret_key(HOME)
DEBUG = False
# Phones reach a site laptop by whatever address it has that day. A link built from it goes only to the one who asked.
ALLOWED_HOSTS = env.list("WHARFSITE_HOSTS", default=["*"])
REDIS_URL = env.str("REDIS_URL", "")

TLS = env.bool("WHARFSITE_TLS", False)
if TLS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "wharfsite",
    "wharfsite.projects",
    "wharfsite.jobs",
    "wharfsite.uploads",
    "wharfsite.notes",
    "survey",
    "design",
    "qc",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "wharfsite.web.guards.Guards",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "wharfsite.web.once.Once",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "wharfsite.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "wharfsite.templatetags.shell"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "wharfsite.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Readers never wait, and a writer takes its lock at the start, where waiting for it cannot deadlock.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
MEDIA_ROOT = Path(env.str("WHARFSITE_FILES", "") or HOME / "files")
STORAGES = {
    "default": {"BACKEND": "wharfsite.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * MOST_FILE_BYTES  # pasted cells come as a form field
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

AUTH_USER_MODEL = "projects.User"
AUTHENTICATION_BACKENDS = ["wharfsite.projects.throttle.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "projects"

LANGUAGE_CODE = "zh-hans"
LANGUAGES = [("zh-hans", "简体中文"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [LOCALE_DIR]
TIME_ZONE = env.str("WHARFSITE_TIME_ZONE", "Asia/Shanghai")


def _static_of(package: str) -> Path:
    """The static files of a package that is installed only for them."""
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent / "static" / package


STATIC_URL = "/static/"
STATICFILES_DIRS = [(package, _static_of(package)) for package in ("bootstrap", "leaflet")]
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s [%(process)d] %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "wharfsite": {"level": env.str("WHARFSITE_LOG", "INFO").upper()},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "wharfsite.projects.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "wharfsite.web.paging.Pages",
    "DEFAULT_METADATA_CLASS": None,  # the schema describes the routes, so OPTIONS need not
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "wharfsite.web.api.report_refusal",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Wharfsite",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": r"/api/v1(/projects/\{project_id\}(?=/.))?",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "docExpansion": "none"},
}

# What the apps add to the shared machinery.
WHARFSITE_FIELD_LABEL = "qc.changes.field_labels.field_label"
WHARFSITE_AFTER_UPGRADE = ["qc.calculations.rechecks.queuing.queue_after_upgrade"]
WHARFSITE_NEWS = "qc.findings.news.findings_opened"
WHARFSITE_JOBS = {
    "recheck": "qc.changes.rechecks.JOB",
    "adjustment": "survey.control.adjusting.JOB",
    "handover": "qc.reports.handover.JOB",
}
WHARFSITE_UPLOADS = {
    "pile-survey": "qc.uploads.pile_survey.KIND",
    "design": "qc.changes.design.UPLOAD",
    "network": "survey.control.upload.KIND",
    "pile-surface": "qc.uploads.pile_surface.KIND",
    "grid-fit": "qc.uploads.grid_fit.KIND",
    "driving": "qc.uploads.driving.UPLOAD",
    "elements": "qc.changes.elements.UPLOAD",
    "measurements": "qc.uploads.measurements.KIND",
    "lots": "qc.acceptance.lots.tables.UPLOAD",
    "monitoring": "qc.uploads.monitoring.UPLOAD",
    "completion": "qc.changes.completion.UPLOAD",
    "standards": "qc.changes.tolerances.UPLOAD",
}
WHARFSITE_NOTE_SUBJECTS = "qc.changes.registers.NOTE_SUBJECTS"
