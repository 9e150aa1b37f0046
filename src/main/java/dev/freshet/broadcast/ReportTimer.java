package dev.freshet.broadcast;

import dev.freshet.core.Threads;
import dev.freshet.report.ReportLog;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;

/** Issues the log's IRs and UIRs on time, and has its changes pushed at once. */
final class ReportTimer implements SmartLifecycle {
    private final ReportLog log;
    private final Broadcaster broadcaster;
    private volatile @Nullable ScheduledExecutorService timer;

    ReportTimer(ReportLog log, Broadcaster broadcaster) {
        this.log = log;
        this.broadcaster = broadcaster;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it runs until the timer is shut down
    public void start() {
        log.onChange(broadcaster::changed);
        ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(Threads.named("report-timer"));
        timer = thread;
        thread.scheduleAtFixedRate(
                () -> log.due().ifPresent(broadcaster::publish),
                log.untilDue().toNanos(),
                log.schedule().step().toNanos(),
                TimeUnit.NANOSECONDS);
    }

    @Override
    public void stop() {
        ScheduledExecutorService thread = timer;
        timer = null;
        if (thread != null) {
            thread.shutdownNow();
        }
    }

    @Override
    public boolean isRunning() {
        return timer != null;
    }
}
