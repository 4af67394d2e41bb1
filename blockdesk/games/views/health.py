from django.db import connection
from django.http import HttpRequest, HttpResponse

from blockdesk.games import store


def healthz(request: HttpRequest) -> HttpResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    store.require_file()
    return HttpResponse("ok\n", content_type="text/plain")
