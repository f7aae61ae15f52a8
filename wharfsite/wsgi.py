"""The entry point for a WSGI server other than `wharfsite serve`."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wharfsite.settings")
application = get_wsgi_application()
