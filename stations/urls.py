from django.urls import path

from stations import views

_OFFICE = "games/<slug:key>/stations/<seat:seat>/"

app_name = "stations"
urlpatterns = [
    path("games/<slug:key>/stations/", views.records, name="records"),
    path(_OFFICE + "record/", views.block_record, name="record"),
    path(_OFFICE + "record.csv", views.block_record_csv, name="record_csv"),
    path(_OFFICE + "cards/<int:sequence>/", views.card, name="card"),
    path(_OFFICE + "time-table", views.timetable, name="timetable"),
    path("paper/cards/<slug:form>/", views.blank_card, name="blank_card"),
    path("paper/block-record/", views.blank_record, name="blank_record"),
    path("paper/cribs/signalman/", views.crib, name="crib"),
]
