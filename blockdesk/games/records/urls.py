from django.urls import path

from blockdesk.games.records.views import clock, damage, files, looking_back, scenarios

app_name = "records"
urlpatterns = [
    path("games/<slug:key>/debrief/", looking_back.debrief, name="debrief"),
    path("games/<slug:key>/report/", looking_back.report, name="report"),
    path("games/<slug:key>/replay/", looking_back.replay, name="replay"),
    path("games/<slug:key>/go-back", looking_back.go_back, name="go_back"),
    path("games/<slug:key>/follow", looking_back.follow, name="follow"),
    path("games/<slug:key>/save/", files.keeping, name="keeping"),
    path("games/<slug:key>/save/game", files.game_file, name="file"),
    path("games/<slug:key>/save/drill", files.drill, name="drill"),
    path("games/<slug:key>/end", files.end, name="end"),
    path("games/<slug:key>/damage/", damage.damage, name="damage"),
    path("games/<slug:key>/damage/log", damage.raw_log, name="raw_log"),
    path("games/<slug:key>/clock/", clock.clock, name="clock"),
    path("clock/<slug:secret>/", clock.clock_link, name="clock_link"),
    path("open/", files.open_upload, name="open"),
    path("scenarios/new/", scenarios.prepare, name="new_scenario"),
    path("scenarios/<slug:key>/", scenarios.prepare, name="scenario"),
    path("scenarios/<slug:key>/plan", scenarios.plan, name="plan"),
    path("scenarios/<slug:key>/start", scenarios.start, name="start"),
    path("scenarios/<slug:key>/copy", scenarios.copy, name="copy"),
    path("scenarios/<slug:key>/delete", scenarios.delete, name="delete_scenario"),
]
