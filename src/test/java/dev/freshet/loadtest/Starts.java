package dev.freshet.loadtest;

import java.util.concurrent.TimeUnit;

/** From starting the launcher until pages can be cached, and the CPU that an idle gateway uses. */
final class Starts {
    private static final String START = "Start to ready, s";
    private static final String IDLE = "Idle CPU, % of a core";

    private Starts() {}

    static void measure(Bench bench) throws Exception {
        ItemSite site = bench.own(new ItemSite(bench.postgres, 1, bench.postgres.port));
        for (int round = 1; round <= bench.options.rounds; round++) {
            long start = System.nanoTime();
            try (Child freshet = new Gateway(bench).start(site.databaseUrl(), site.port(), "")) {
                bench.sample(START, "Freshet", (System.nanoTime() - start) / 1e9);
                if (round == bench.options.rounds) {
                    idle(bench, freshet);
                }
            }
        }
        bench.judge(START, bench.medians(START), "under 8", bench.median(START, "Freshet") < 8);
        bench.judge(IDLE, bench.medians(IDLE), "under 5", bench.median(IDLE, "Freshet") < 5);
    }

    private static void idle(Bench bench, Child freshet) throws InterruptedException {
        // The compiler is still catching up with the start.
        TimeUnit.SECONDS.sleep(3L * bench.options.seconds);
        for (int round = 0; round < bench.options.rounds; round++) {
            double before = freshet.cpuSeconds();
            TimeUnit.SECONDS.sleep(bench.options.seconds);
            bench.sample(IDLE, "Freshet", 100 * (freshet.cpuSeconds() - before) / bench.options.seconds);
        }
    }
}
