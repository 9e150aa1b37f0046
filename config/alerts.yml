# Alert rules for Prometheus. They expect a job named freshet that scrapes /actuator/prometheus on each admin port.
groups:
  - name: freshet
    rules:
      - alert: FreshetDown
        expr: up{job="freshet"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          description: Check that Freshet is running, and that Prometheus sends its token.

      - alert: FreshetSuspended
        expr: avg_over_time(freshet_ready[2m]) < 0.5
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is sending requests to the origin in place of caching."
          description: No stale page is served meanwhile. The dashboard's banner gives the cause.

      - alert: FreshetRetainsWal
        expr: freshet_retained_wal_bytes > 1e9
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The slot of {{ $labels.instance }} holds {{ $value | humanize }}B on the database's disk."
          description: Look for a long transaction, and check max_slot_wal_keep_size with freshet doctor.

      - alert: FreshetFoundStalePages
        expr: increase(freshet_audits_total{result="stale"}[30m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The auditor at {{ $labels.instance }} found a stale page that no commit accounts for."
          description: The dashboard's Trust view has the diff. Look for a cache inside the site, or a deploy without a purge.

      - alert: FreshetFeedRestarts
        expr: increase(freshet_epochs_total[15m]) > 3
        labels: { severity: warning }
        annotations:
          summary: "The change feed of {{ $labels.instance }} keeps starting again."
          description: Each start empties the cache. Freshet's log says what broke the feed.

      - alert: FreshetDropsLate
        expr: histogram_quantile(0.99, sum by (instance, le) (rate(freshet_drop_delay_seconds_bucket[5m]))) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Commits take over half a second to drop pages at {{ $labels.instance }}."
          description: Look for bulk writes or a busy machine. Clocks that disagree also raise this figure.

      - alert: FreshetFewHits
        expr: >-
          sum by (instance) (rate(freshet_requests_total{outcome="hit"}[15m]))
          / (sum by (instance) (rate(freshet_requests_total{outcome!="bypassed"}[15m])) > 1) < 0.5
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "Under half of the requests that could be hits at {{ $labels.instance }} are."
          description: The dashboard's Not cached view ranks the routes, and gives the rules that would help.

      - alert: FreshetHistoryFailing
        expr: freshet_history_failing == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} cannot save its history."
          description: Caching goes on. The dashboard's banner gives the cause.
