"""A whole Django site in one file: articles, a form, and Django's own log-in."""

import os
import re
import sys

from django.conf import settings

settings.configure(
    SECRET_KEY="for tests only",
    ALLOWED_HOSTS=["*"],
    ROOT_URLCONF=__name__,
    LANGUAGES=[("en", "English"), ("de", "German")],
    LANGUAGE_CODE="en",
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "django.contrib.sessions"],
    MIDDLEWARE=[
        *([] if os.environ.get("UNTAGGED") else ["__main__.tag_sql"]),
        "django.middleware.security.SecurityMiddleware",
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.locale.LocaleMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    TEMPLATES=[{
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "OPTIONS": {"loaders": [("django.template.loaders.locmem.Loader", {
            "registration/login.html": "<form method=post>{% csrf_token %}{{ form }}</form>",
            "edit.html": "<form method=post>{% csrf_token %}<input name=title></form>",
        })]},
    }],
    DATABASES={"default": {
        "ENGINE": "django.db.backends.postgresql",
        "HOST": os.environ["DB_HOST"],
        "PORT": os.environ["DB_PORT"],
        "NAME": os.environ["DB_NAME"],
        "USER": "postgres",
    }},
)

import django

django.setup()

from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.core.management import call_command
from django.db import connection, models
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.html import format_html


def tag_sql(get_response):
    def middleware(request):
        tag = "/* %s */ " % re.sub(r"\W", "", request.headers.get("X-Request-Id", ""))
        with connection.execute_wrapper(lambda run, sql, *rest: run(tag + sql, *rest)):
            return get_response(request)
    return middleware


class Article(models.Model):
    id = models.AutoField(primary_key=True)
    title = models.TextField()

    class Meta:
        app_label = "news"


def show(request, id):
    article = get_object_or_404(Article, id=id)
    return HttpResponse(format_html("<h1>{}</h1>for {} in {}", article.title, request.user, request.LANGUAGE_CODE))


def edit(request, id):
    article = get_object_or_404(Article, id=id)
    if request.method != "POST":
        return render(request, "edit.html")
    article.title = request.POST["title"]
    article.save()
    return redirect(f"/articles/{id}/")


urlpatterns = [
    path("articles/<int:id>/", show),
    path("edit/<int:id>/", edit),
    path("accounts/login/", LoginView.as_view()),
]

if sys.argv[1] == "install":
    call_command("migrate", verbosity=0)
    with connection.schema_editor() as schema:
        schema.create_model(Article)
    Article.objects.bulk_create(Article(title=f"Article {n}") for n in range(1, 101))
    User.objects.create_user("writer", password="test-password")
else:
    call_command("runserver", f"127.0.0.1:{os.environ['HTTP_PORT']}", use_reloader=False)
