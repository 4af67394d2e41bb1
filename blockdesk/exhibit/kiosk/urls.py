from django.urls import path

from blockdesk.exhibit.kiosk import souvenir, staff, views

urlpatterns = [
    path("", views.attract, name="kiosk"),
    path("lessons/", views.menu, name="kiosk_menu"),
    path("lessons/<slug:slug>/", views.lesson, name="kiosk_lesson"),
    path("work/", views.work, name="kiosk_work"),
    path("phone/<slug:invitation>/", views.phone, name="kiosk_phone"),
    path("goodbye/", views.goodbye, name="kiosk_goodbye"),
    path("souvenir/", souvenir.souvenir, {"kiosk": True}, name="kiosk_souvenir"),
    path("staff/", staff.staff, name="kiosk_staff"),
]
