from django.urls import path

from blockdesk.exhibit import rule_views

urlpatterns = [
    path("", rule_views.contents, name="rules"),
    path("<str:number>/", rule_views.rule, name="rule"),
]
