# A Django site, for visitors who are not logged in:
#   ./freshet serve --config config/django.yaml --origin ... --database ...
#
# Django needs little, since it says what it does. A page with a form sets the cookie csrftoken, and so is
# never stored. LocaleMiddleware sends Vary: Accept-Language. The cookies sessionid, messages and
# django_language make a request personal, as do Authorization and API-key headers.
freshet:
  rules:
    # A view hands timezone.now() to the database as a value, so a post that is scheduled appears without a commit.
    - max-age: 5m

    # Whoever has once seen a form keeps csrftoken for a year, and would never get a hit again.
    # Put your pages without forms here. On one with a form, the visitor would get a new token,
    # which spoils the forms in their other tabs.
    - path: [/, /articles/**]
      ignore-cookies: csrftoken

    # Logging in, and links whose secret is in the path. The second of each pair is for i18n_patterns.
    - path: [/admin/**, /*/admin/**, /accounts/**, /*/accounts/**]
      bypass: true

    # Keys that packages for APIs and log-in links read from the query.
    - query: [key, api_key, apikey, "*token", sesame]
      bypass: true
