"""The desk's limits, well above what users bring."""

from datetime import timedelta

MEGABYTE = 1024 * 1024

MAX_UPLOAD_BYTES = 200 * MEGABYTE
"""Of one upload request, and of one file in the inbox."""
MAX_REQUEST_BYTES = MEGABYTE
"""Of any request that is no upload."""
MAX_VALUE_LENGTH = 500

READ_SECONDS = 600
WORKER_MEMORY_MEGABYTES = 4096

MIN_PASSWORD_LENGTH = 10
LOGIN_WINDOW = timedelta(minutes=15)
MAX_FAILED_LOGINS_PER_ACCOUNT = 5
MAX_FAILED_LOGINS_PER_ADDRESS = 50
LOGIN_LIFETIME = timedelta(hours=12)
