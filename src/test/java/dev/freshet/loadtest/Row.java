package dev.freshet.loadtest;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.stream.Stream;

/** What can be measured. */
enum Row {
    HITS,
    SHOP,
    REDMINE,
    BUSY,
    MISS,
    TAP,
    DROP,
    MEMORY,
    LISTENERS,
    START,
    PREPARE,
    MATCHING,
    SOAK;

    void measure(Bench bench) throws Exception {
        switch (this) {
            case HITS -> Hits.measure(bench);
            case SHOP -> Headline.ofShop(bench);
            case REDMINE -> Headline.ofRedmine(bench);
            case BUSY -> Busy.measure(bench);
            case MISS -> Misses.measure(bench);
            case TAP -> Pgbench.throughTap(bench);
            case DROP -> Drops.measure(bench);
            case MEMORY -> Memory.measure(bench);
            case LISTENERS -> Listeners.measure(bench);
            case START -> Starts.measure(bench);
            case PREPARE -> Pgbench.afterPrepare(bench);
            case MATCHING -> Matching.measure(bench);
            case SOAK -> Soak.measure(bench);
        }
    }

    /** The Debian packages that it needs, beyond PostgreSQL. */
    List<String> packages(Options options) {
        List<String> caches = List.of("nginx", "varnish");
        List<String> redmine = options.redmineUrl == null
                ? List.of("dbconfig-no-thanks", "redmine", "redmine-pgsql", "puma")
                : List.of();
        return switch (this) {
            case HITS -> List.of("nginx", "varnish", "wrk");
            case SHOP -> caches;
            case REDMINE -> Stream.concat(caches.stream(), redmine.stream()).toList();
            case BUSY -> List.of("nginx");
            case MISS ->
                Stream.concat(Stream.of("nginx", "pgbouncer"), redmine.stream()).toList();
            case TAP -> List.of("pgbouncer");
            default -> List.of();
        };
    }

    @Override
    public String toString() {
        return Ascii.toLowerCase(name());
    }
}
