from django.urls import path

from blockdesk.games.views import health, password

app_name = "games"
urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("password/", password.password, name="password"),
]
