from django.urls import path

from blockdesk.exhibit import signal_systems, signal_views

urlpatterns = [
    path("", signal_views.side_by_side, name="signals"),
    path("systems/", signal_systems.systems, name="signal_systems"),
    path("<slug:book>/", signal_views.chart, name="signal_book"),
    path("<slug:book>/quiz/", signal_views.ask, name="signal_quiz"),
]
