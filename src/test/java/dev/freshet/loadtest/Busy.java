package dev.freshet.loadtest;

import dev.freshet.database.DatabaseUrl;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * Freshet and nginx from cold, before a site whose renders always overlap each other, its members and its job workers.
 * The two halves of the run are counted apart, since the first is spent filling and learning.
 */
final class Busy {
    private static final int LEAST_SECONDS_A_HALF = 60;
    private static final int CLIENTS = 16;
    private static final double READS = 100;
    private static final double WRITES = 1;
    private static final int MEMBERS_AT_ONCE = 3;
    private static final double MEMBER_READS = 15;
    private static final double LEAST_SHARE_OF_PERFECT = 0.9;

    private record Contender(String name, int port, Magazine origin) {}

    /** What one contender did in one half. */
    private record Tally(Contender contender, Oracle.Reader reader, long rendersBefore) {
        long renders() {
            return contender.origin().renders.get() - rendersBefore;
        }
    }

    private final Bench bench;
    private final Oracle oracle;
    private final Contender freshet;
    private final Contender nginx;
    private final int seconds;

    /** What a cache would hold that stored each page at once, and dropped it only when its article changed. */
    private final Set<Integer> perfectCache = ConcurrentHashMap.newKeySet();

    private Busy(Bench bench, Oracle oracle, Contender freshet, Contender nginx) {
        this.bench = bench;
        this.oracle = oracle;
        this.freshet = freshet;
        this.nginx = nginx;
        this.seconds = Math.max(LEAST_SECONDS_A_HALF, bench.options.rounds * bench.options.seconds);
    }

    static void measure(Bench bench) throws Exception {
        DatabaseUrl database = Magazine.newDatabase(bench.postgres);
        Gateway gateway = new Gateway(bench);
        DatabaseUrl tap = DatabaseUrl.parse(Postgres.url(gateway.tapPort, database.name()));
        Magazine tapped = bench.own(new Magazine(tap));
        gateway.start(Postgres.url(database.port(), database.name()), tapped.port(), "");
        // nginx has an origin of its own, so that its misses are not among the statements that Freshet sees.
        Magazine direct = bench.own(new Magazine(database));
        Busy busy = new Busy(
                bench,
                bench.own(new Oracle(database, Magazine.EDIT)),
                new Contender("Freshet", gateway.port, tapped),
                new Contender(
                        "nginx at 1 s", Peer.nginx(bench, direct.port(), 1).port(), direct));

        List<Steady> background = new ArrayList<>(JobWorkers.start(bench, tap, 2 * busy.seconds));
        background.add(busy.startMembers());
        busy.runHalf("first half", 1);
        double share = busy.runHalf("second half", 2);
        for (Steady each : background) {
            each.finish();
        }
        bench.judge(
                "Freshet's hits as a share of a perfect cache's, second half",
                Results.number(100 * share) + "%",
                "at least " + Results.number(100 * LEAST_SHARE_OF_PERFECT) + "%",
                share >= LEAST_SHARE_OF_PERFECT);
    }

    private Steady startMembers() {
        Zipf read = new Zipf(Magazine.ARTICLES, 0);
        return bench.own(new Steady(MEMBER_READS, 2 * seconds, MEMBERS_AT_ONCE, step -> {
            int member = step % Magazine.MEMBERS;
            String target = Magazine.target(read.at(step));
            Answer answer = Answer.get(freshet.port(), target, Magazine.cookie(member));
            if (!answer.body().contains(Magazine.greeting(member))) {
                throw new IOException(target + " was not made for member " + member + ": " + answer);
            }
        }));
    }

    /** Returns Freshet's hits as a share of the perfect cache's. */
    private double runHalf(String half, int seed) throws Exception {
        bench.say("%s: reading and writing for %d s", half, seconds);
        Zipf read = new Zipf(Magazine.ARTICLES, seed);
        Zipf written = new Zipf(Magazine.ARTICLES, -seed);
        Tally ours = newTally(freshet);
        Tally theirs = newTally(nginx);
        AtomicLong perfectHits = new AtomicLong();
        List<Steady> loads = List.of(
                bench.own(new Steady(READS, seconds, CLIENTS, step -> {
                    int id = read.at(step);
                    perfectHits.addAndGet(perfectCache.add(id) ? 0 : 1);
                    ours.reader().read(id, Magazine.target(id));
                })),
                bench.own(new Steady(READS, seconds, CLIENTS, step -> {
                    int id = read.at(step);
                    theirs.reader().read(id, Magazine.target(id));
                })),
                bench.own(new Steady(WRITES, seconds, 1, step -> {
                    int id = written.at(step);
                    oracle.write(id);
                    perfectCache.remove(id);
                })));
        for (Steady each : loads) {
            each.finish();
        }
        report(half, ours, theirs);
        return (double) ours.reader().hits.get() / perfectHits.get();
    }

    private Tally newTally(Contender contender) {
        return new Tally(
                contender,
                oracle.new Reader(contender.port()),
                contender.origin().renders.get());
    }

    private void report(String half, Tally ours, Tally theirs) {
        String renders = "Origin renders per 1,000 reads, " + half;
        String hits = "Hits, % of reads, " + half;
        List<Tally> both = List.of(ours, theirs);
        for (Tally each : both) {
            double reads = each.reader().reads.doubleValue();
            bench.sample(renders, each.contender().name(), 1000 * each.renders() / reads);
            bench.sample(hits, each.contender().name(), 100 * each.reader().hits.get() / reads);
        }
        bench.note(renders, bench.medians(renders));
        bench.note(hits, bench.medians(hits));
        bench.judge(
                "Stale reads, " + half,
                both.stream()
                        .map(each ->
                                each.contender().name() + ": " + each.reader().staleness())
                        .collect(Collectors.joining("; ")),
                "none past 2 s",
                ours.reader().pastBound.get() == 0);
    }
}
