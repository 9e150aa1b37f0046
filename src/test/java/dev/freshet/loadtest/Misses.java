package dev.freshet.loadtest;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * A miss on Redmine beside the bare origin, request by request in turn. Each URL is new, and each miss is
 * stored. More contenders show where the difference comes from: Redmine asked directly while its SQL goes
 * through the tap, and nginx with PgBouncer, which stand for the least that relaying both HTTP and SQL costs.
 * The bare origin also runs against itself, which shows the error.
 */
final class Misses {
    private static final String PLOT = "Median time of a render, ms";
    private static final String FRESHET = "Freshet";
    private static final String BARE = "bare origin";
    private static final String AGAIN = "bare origin again";
    private static final int WARM_UP_ROUNDS = 2;
    private static final int WARM_UP_MISSES = 50;

    private Misses() {}

    static void measure(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        Redmine redmine = new Redmine(bench, gateway);
        int tapped = redmine.newPort();
        Child freshet = gateway.start(redmine.databaseUrl, tapped, Redmine.RECIPE);
        Map<String, Integer> ports = new LinkedHashMap<>();
        ports.put(FRESHET, gateway.port);
        ports.put(BARE, redmine.newPort());
        if (!redmine.isGiven()) {
            int pooled = redmine.newPort();
            ports.put("tap alone", tapped);
            ports.put("nginx and PgBouncer", Peer.counter(bench, pooled).port());
            ports.put(AGAIN, redmine.newPort());
            redmine.serve(Map.of(
                    tapped,
                    gateway.tapPort,
                    pooled,
                    Peer.pgbouncer(bench).port(),
                    ports.get(BARE),
                    redmine.database.port(),
                    ports.get(AGAIN),
                    redmine.database.port()));
        }
        Answer.cache(gateway.port, "/issues/" + redmine.issue(0));
        bench.warmUp(freshet, () -> {
            for (int rank = 0; rank < WARM_UP_MISSES; rank++) {
                Answer.page(gateway.port, "/issues/" + redmine.issue(rank) + "?warm=" + System.nanoTime());
            }
            return null;
        });
        List<String> order = new ArrayList<>(ports.keySet());
        Random shuffle = new Random(1);
        int step = 0;
        int stored = 0;
        for (int round = -WARM_UP_ROUNDS; round < bench.options.rounds; round++) {
            ListMultimap<String, Double> millis = ArrayListMultimap.create();
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos((long) ports.size() * bench.options.seconds);
            for (; System.nanoTime() < end; step++) {
                String target = "/issues/" + redmine.issue(step) + "?unique=" + step;
                // So that what Freshet does after a miss falls on each contender alike.
                Collections.shuffle(order, shuffle);
                for (String contender : order) {
                    long start = System.nanoTime();
                    stored += Answer.page(ports.get(contender), target).stored() ? 1 : 0;
                    millis.put(contender, (System.nanoTime() - start) / 1e6);
                }
            }
            if (round >= 0) {
                ports.keySet().forEach(name -> bench.sample(PLOT, name, Results.percentile(millis.get(name), 50)));
            }
        }
        if (stored < step * 0.9) {
            throw new IOException("Only " + stored + " of " + step + " misses were stored.");
        }
        String slower = ports.keySet().stream()
                .filter(name -> !name.equals(BARE))
                .map(name -> String.format(Locale.ROOT, "%s: %+.1f%%", name, 100 * (bench.ratio(PLOT, name, BARE) - 1)))
                .collect(Collectors.joining("; "));
        bench.judge(
                "A render, beside the bare origin's " + Results.number(bench.median(PLOT, BARE)) + " ms"
                        + (redmine.isGiven() ? " (both through the tap)" : ""),
                slower,
                "at most 5% slower",
                bench.ratio(PLOT, FRESHET, BARE) <= 1.05);
    }
}
