from django.urls import URLPattern

app_name = "exhibit"
urlpatterns: list[URLPattern] = []
