"""One line for each area of the exhibit."""

from django.urls import include, path

app_name = "exhibit"
urlpatterns = [
    path("lessons/", include("blockdesk.exhibit.lessons.urls")),
    path("exhibit/", include("blockdesk.exhibit.kiosk.urls")),
    path("rules/", include("blockdesk.exhibit.rule_urls")),
    path("signals/", include("blockdesk.exhibit.signal_urls")),
    path("sounder/", include("blockdesk.exhibit.sounder_urls")),
]
