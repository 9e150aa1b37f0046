package dev.freshet.admin;

import dev.freshet.admin.stats.Series;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.core.Threads;
import java.time.Clock;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Ends each second of the {@link Series}. */
final class Sampler implements AutoCloseable {
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("sampler"));

    @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
    Sampler(Series series, Traffic traffic, Vitals vitals, Clock clock) {
        // In mid-second, so that jitter never puts two samples into one.
        long wait = 1_500 - clock.millis() % 1_000;
        thread.scheduleAtFixedRate(
                () -> series.sample(clock.instant(), traffic.totals(), vitals.levels()),
                wait,
                1_000,
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
