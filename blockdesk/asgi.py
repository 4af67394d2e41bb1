"""The server's front door: sockets, static files and pages."""

import os
from typing import Any, cast

from a2wsgi import WSGIMiddleware
from django.conf import settings
from django.contrib.staticfiles.finders import AppDirectoriesFinder
from django.core.wsgi import get_wsgi_application
from servestatic import ServeStaticASGI

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "blockdesk.settings")

# Django's own ASGI handler starts a thread and opens the database for every request. A pool keeps both.
pages = WSGIMiddleware(cast(Any, get_wsgi_application()), workers=8)

static_files = ServeStaticASGI(pages, max_age=0, autorefresh=settings.DEBUG, allow_all_origins=False)
for storage in AppDirectoriesFinder().storages.values():
    static_files.add_files(storage.path(""), prefix=settings.STATIC_URL)


async def application(scope: Any, receive: Any, send: Any) -> None:
    if scope["type"] == "http" and scope["path"].startswith(settings.STATIC_URL):
        await static_files(scope, receive, send)
    else:
        await pages(scope, receive, send)
