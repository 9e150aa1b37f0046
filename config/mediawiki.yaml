# MediaWiki 1.39, for visitors who are not logged in:
#   ./freshet serve --config config/mediawiki.yaml --origin ... --database ...
# If $wgScriptPath is not empty, put it before each path here that names a .php file.
#
# In LocalSettings.php:
#   // A read from one of these caches never reaches the database, so Freshet cannot see it.
#   $wgMainCacheType = $wgParserCacheType = $wgMessageCacheType = CACHE_NONE;
#   $wgSessionCacheType = CACHE_DB;
#   // Edits are credited to the visitor's address, not to Freshet's.
#   $wgCdnServersNoPurge = [ '127.0.0.1' ];
#   // "You have new messages" is the one part of an article that differs by address.
#   $wgDisableAnonTalk = true;
#
# Any cookie (the session, "keep me logged in", a block) or Authorization makes a request personal.
# Such a request neither gets nor fills a shared page, so no cookie is ignored here, and none is stripped.
freshet:
  rules:
    # MediaWiki calls every page private. Its no-store, on log-in forms and errors, still holds.
    - path: [/, /index.php/**, /wiki/**, /rest.php/v1/page/**, /rest.php/v1/revision/**, /rest.php/v1/search/**]
      ignore-cache-control: [private, max-age, s-maxage, must-revalidate]

    - path: /api.php
      query: [action=query, action=parse, action=opensearch, action=feedrecentchanges, action=feedcontributions]
      ignore-cache-control: [private, max-age, s-maxage, must-revalidate]

    # Special pages have other names in each language, so these rules take every title with a namespace.
    # Lists such as "the last 7 days" move without a commit. Special:MyTalk and its like show the page
    # of the visitor's address in place of a redirect, which the text gives away.
    - path: ["/index.php/*:*/**", "/wiki/*:*/**"]
      max-age: 5m
      bypass-text: '"wgInternalRedirectTargetUrl"'
    - query: "title=*:*"
      max-age: 5m
      bypass-text: '"wgInternalRedirectTargetUrl"'
    - path: /api.php
      max-age: 5m

    # Their raw form has no such text.
    - path: ["/index.php/Special:My*/**", "/wiki/Special:My*/**"]
      bypass: true
    - query: "title=Special:My*"
      bypass: true

    # Forms, which tell a blocked address that it is blocked.
    - query: [action=edit, action=submit, action=purge, action=watch, action=unwatch, action=rollback]
      bypass: true

    # Watchlist feeds, whose key is in the query.
    - query: ["*token*=*", "*owner=*"]
      bypass: true

    # Answers about the visitor: their address, rights and tokens, or a text signed with ~~~~.
    - query: [meta, intestactions, text, wpInput, assert, assertuser]
      bypass: true

    # Answers that differ each time.
    - query: ["list=*random*", generator=random, curtimestamp]
      bypass: true
