# Wagtail 7, for visitors who are not logged in:
#   ./freshet serve --config config/wagtail.yaml --origin ... --database ...
# The paths are those of `wagtail start`. If your urls.py mounts the admin or the documents elsewhere, add those.
#
# No rule here overrides what Wagtail says. A private page, its password form and the admin say no-store.
# A page with a form sets the cookie csrftoken, and so is never stored. The cookie sessionid, which a log-in
# or a private page's password brings, makes a request personal, so previews and the user bar stay with their editor.
#
# Wagtail keeps the sites' root URLs and the images' renditions in Django's cache, whose reads Freshet cannot see.
# So do {% cache %}, {% wagtailcache %} and {% wagtailpagecache %}: a page that uses them may lag by max-age more.
freshet:
  rules:
    # For those reads, and for views that hand timezone.now() to the database, as a list of coming events does.
    # Scheduled publishing needs no limit, since publish_scheduled commits.
    - max-age: 5m

    # Whoever has once seen a form keeps csrftoken for a year, and gets no hits meanwhile. Add the sections that
    # can hold no form here. Editors choose where a form page goes, and on one the visitor would get a new token,
    # which spoils the forms in their other tabs.
    - path: [/sitemap.xml, /sitemap-*.xml]
      ignore-cookies: csrftoken

    # Both admins, with their previews, and logging in. The second of each pair is for i18n_patterns.
    - path:
        - /admin/**
        - /*/admin/**
        - /django-admin/**
        - /*/django-admin/**
        - /accounts/**
        - /*/accounts/**
      bypass: true

    # The log-in and password forms of private pages, wherever the pages are mounted.
    - path: /**/_util/**
      bypass: true

    # Documents are read from storage, and hooks may check or count each download.
    - path: [/documents/**, /*/documents/**]
      bypass: true

    # Keys that packages for headless previews, APIs and log-in links read from the query.
    - query: [key, api_key, apikey, "*token", sesame]
      bypass: true
