"""The real settings, with a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["BLOCKDESK_DATA"] = tempfile.mkdtemp(prefix="blockdesk-tests-")
atexit.register(shutil.rmtree, os.environ["BLOCKDESK_DATA"], ignore_errors=True)
for name in ("BLOCKDESK_HOST_PASSWORD", "BLOCKDESK_PUBLIC_URL", "BLOCKDESK_DEBUG"):
    os.environ.pop(name, None)

from blockdesk.settings import *  # noqa: E402, F403
