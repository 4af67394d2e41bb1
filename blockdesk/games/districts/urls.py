from django.urls import path, re_path

from blockdesk.games.districts.views import editing, importing, showing, trying

app_name = "districts"
urlpatterns = [
    path("", showing.all_districts, name="list"),
    path("import/", importing.bring_in, name="import"),
    path("new/", editing.begin, name="new"),
    path("<slug:key>/", showing.district_page, name="district"),
    re_path(r"^(?P<key>[-\w]+)/export\.(?P<extension>toml|csv|xlsx|ods)$", showing.export, name="export"),
    path("<slug:key>/try/", trying.trial, name="try"),
    path("<slug:key>/edit/", editing.overview, name="edit"),
    path("<slug:key>/edit/undo/", editing.undo, name="undo"),
    path("<slug:key>/edit/delete/", editing.delete, name="delete"),
    re_path(
        r"^(?P<key>[-\w]+)/edit/(?P<part>settings|stations|schedules)/(?P<item>new|[0-9]{1,9})/$",
        editing.edit_part,
        name="part",
    ),
]
