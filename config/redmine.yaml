# Redmine 5, for visitors who are not logged in:
#   ./freshet serve --config config/redmine.yaml --origin ... --database ...
#
# Any cookie (the session, autologin), Authorization or X-Redmine-API-Key makes a request personal.
# Such a request passes unedited, and neither gets nor fills a shared page, so no cookie is ignored here.
freshet:
  rules:
    # The pages that strangers read. Whatever is not listed stays as Redmine sent it, which is private:
    # logging in, registering, plugins, and repositories and attachments, which are read from disk.
    - path:
        - /
        - /projects*
        - /projects/*
        - /projects/*/activity*
        - /projects/*/boards/**
        - /projects/*/documents
        - /projects/*/files*
        - /projects/*/issues*
        - /projects/*/issues/*
        - /projects/*/news*
        - /projects/*/roadmap
        - /projects/*/search*
        - /projects/*/versions*
        - /projects/*/wiki/**
        - /activity*
        - /boards/*/topics/*
        - /documents/*
        - /issues*
        - /issues/*
        - /news*
        - /news/*
        - /search*
        - /users/*
        - /versions/*
      ignore-cache-control: [private, max-age, must-revalidate]
      # Every page starts a session, under a name that depends on the installation. It holds a CSRF
      # secret and the last filter. Without it, a stranger's filter lives in the URL alone.
      strip-set-cookie: "*"
      # Redmine picks a stranger's language by this header, and does not say so.
      vary: Accept-Language
      # "3 minutes ago", "today" and "overdue" change without a commit.
      max-age: 5m
      # If strangers may write, these forms appear on ordinary pages, which then keep their session.
      # If they may edit issues too, add 'data-cm-url=', for the lists' context menu.
      bypass-text: ['id="issue-form"', 'id="add_comment_form"', 'id="message-form"', 'id="wiki_form"', 'data-method="']

    # A form needs the session that its token was made for.
    - path: [/**/new, /**/new.*, /**/edit, /**/edit.*, /**/bulk_edit, /**/rename]
      bypass: true

    # The key of a feed or of the API. Rails also reads it from "a=1;key=..." and "[key]=...".
    - query: "*key*=*"
      bypass: true

    # Later pages of a search come from a cache inside Redmine, whose reads Freshet cannot see.
    - path: [/search*, /projects/*/search*]
      query: page
      bypass: true
