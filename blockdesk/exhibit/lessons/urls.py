from django.urls import path

from blockdesk.exhibit.kiosk.souvenir import souvenir
from blockdesk.exhibit.lessons import views

urlpatterns = [
    path("", views.lessons, name="lessons"),
    path("souvenir/", souvenir, name="souvenir"),
    path("<slug:slug>/", views.lesson, name="lesson"),
]
