package dev.freshet.sim.elision;

import dev.freshet.client.ReportClient;
import dev.freshet.report.Report;
import dev.freshet.sim.Dice;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Trial;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A client. It fetches at once what it lacks, and answers from a copy once the next report has left it standing. */
class Reader {
    private record Query(int page, long askedNanos) {}

    private final Server server;
    private final Trial trial;
    private final int capacity;
    private final ReportClient<Integer> client;

    /** The version of each copy, the least recently used first. */
    private final Map<Integer, Integer> copies = new LinkedHashMap<>(16, 0.75f, true);

    private final List<Query> waiting = new ArrayList<>();
    private long needlessDrops;

    Reader(Server server, Trial trial, int capacity) {
        this.server = server;
        this.trial = trial;
        this.capacity = capacity;
        client = new ReportClient<>(trial.loop(), ReportClient.TRUST, (page, reason) -> dropped(page));
        client.pushed(server.log().lastIr());
    }

    /** Starts with a full cache, as after a long time of use. */
    final void fill(Workload site, Dice dice) {
        for (int i = 0; i < Workload.FILLING_DRAWS * capacity && copies.size() < capacity; i++) {
            int page = site.draw(dice);
            if (copies.get(page) == null) {
                fetch(page);
            }
        }
    }

    final void query(int page) {
        if (copies.containsKey(page)) {
            waiting.add(new Query(page, trial.loop().nanos()));
        } else {
            fetch(page);
        }
    }

    void hear(Report report) {
        if (client.pushed(report) != ReportClient.Outcome.APPLIED) {
            throw new IllegalStateException("a client that never sleeps met a gap in the reports");
        }
        for (Query query : waiting) {
            Integer version = copies.get(query.page());
            if (version == null) {
                fetch(query.page());
            } else {
                trial.oracle().served(query.page(), version, query.askedNanos());
            }
        }
        waiting.clear();
    }

    /** How many copies it has dropped that were still the newest version. */
    final long needlessDrops() {
        return needlessDrops;
    }

    private void fetch(int page) {
        Eurl name = PageNames.eurl(page);
        Integer key = page;
        if (client.keep(client.beginFetch(), key, name, server.log().stored(name)) != null) {
            return;
        }
        copies.put(key, trial.oracle().version(page));
        server.taken(page);
        if (copies.size() > capacity) {
            Integer oldest = copies.keySet().iterator().next();
            copies.remove(oldest);
            client.forget(oldest);
            server.released(oldest);
        }
    }

    private void dropped(int page) {
        if (Objects.requireNonNull(copies.remove(page)) == trial.oracle().version(page)) {
            needlessDrops++;
        }
        server.released(page);
    }
}
