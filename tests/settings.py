import atexit
import os
import shutil
import tempfile

from wharfsite.cli import tune_process

os.environ["WHARFSITE_HOME"] = tempfile.mkdtemp(prefix="wharfsite-tests-")
tune_process()
os.environ |= {"WHARFSITE_LANGUAGE": "en", "WHARFSITE_LOG": "warning"}
atexit.register(shutil.rmtree, os.environ["WHARFSITE_HOME"], ignore_errors=True)

from wharfsite.settings import *  # noqa: E402, F403

REDIS_URL = ""
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
