from django.urls import path
from django.views.generic import TemplateView

urlpatterns = [
    path("", TemplateView.as_view(template_name="exhibit/sounder_practice.html"), name="sounder"),
]
