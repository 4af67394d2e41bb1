from django.urls import include, path

urlpatterns = [
    path("", include("blockdesk.games.urls")),
    path("districts/", include("blockdesk.games.districts.urls")),
    path("", include("blockdesk.exhibit.urls")),
    path("", include("stations.urls")),
    path("", include("orders.urls")),
]
