package dev.freshet.loadtest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A miss on Redmine beside the bare origin, request by request in turn. Each URL is new, and each miss is stored. */
final class Misses {
    private static final String PLOT = "Median time of a render, ms";
    private static final String BARE = "bare origin";

    private Misses() {}

    static void measure(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        Redmine redmine = new Redmine(bench, gateway);
        int tapped = redmine.newPort();
        int bare = redmine.newPort();
        gateway.start(redmine.databaseUrl, tapped, Redmine.RECIPE);
        redmine.serve(tapped, gateway.tapPort);
        redmine.serve(bare, redmine.database.port());
        Answer.cache(gateway.port, "/issues/" + redmine.issue(0));
        Answer.page(bare, "/issues/" + redmine.issue(0));

        int step = 0;
        int stored = 0;
        // The rounds below zero warm up.
        for (int round = -2; round < bench.options.rounds; round++) {
            Map<Integer, List<Double>> millis = Map.of(gateway.port, new ArrayList<>(), bare, new ArrayList<>());
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(2L * bench.options.seconds);
            for (; System.nanoTime() < end; step++) {
                String target = "/issues/" + redmine.issue(step) + "?unique=" + step;
                for (int port : step % 2 == 0 ? List.of(gateway.port, bare) : List.of(bare, gateway.port)) {
                    long start = System.nanoTime();
                    stored += Answer.page(port, target).stored() ? 1 : 0;
                    millis.get(port).add((System.nanoTime() - start) / 1e6);
                }
            }
            if (round >= 0) {
                bench.sample(PLOT, "Freshet", Results.percentile(millis.get(gateway.port), 50));
                bench.sample(PLOT, BARE, Results.percentile(millis.get(bare), 50));
            }
        }
        if (stored < step * 0.9) {
            throw new IOException("Only " + stored + " of " + step + " misses were stored.");
        }
        double ratio = bench.median(PLOT, "Freshet") / bench.median(PLOT, BARE);
        bench.judge(
                PLOT + (redmine.isGiven() ? " (both through the tap)" : ""),
                bench.medians(PLOT) + String.format(Locale.ROOT, " (%+.1f%%)", 100 * (ratio - 1)),
                "at most 5% slower",
                ratio <= 1.05);
    }
}
