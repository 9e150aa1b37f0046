package dev.freshet.library;

import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Starts the feed in the background, and keeps trying: a database that is not ready only costs hits. */
final class FeedStarter implements SmartLifecycle {
    private static final Logger log = LoggerFactory.getLogger(FeedStarter.class);
    private static final Duration RETRY = Duration.ofSeconds(10);

    private final Runnable attempt;
    private @Nullable Thread thread;
    private volatile boolean started;

    FeedStarter(Runnable attempt) {
        this.attempt = attempt;
    }

    @Override
    public synchronized void start() {
        thread = Threads.named("start").newThread(this::keepTrying);
        thread.start();
    }

    @Override
    public synchronized void stop() {
        if (thread != null) {
            thread.interrupt();
            thread = null;
        }
    }

    @Override
    public synchronized boolean isRunning() {
        return thread != null;
    }

    private void keepTrying() {
        String logged = null;
        while (!started) {
            try {
                attempt.run();
                started = true;
            } catch (SetupException e) {
                if (!Objects.equals(e.getMessage(), logged)) {
                    logged = e.getMessage();
                    log.warn(
                            "Freshet caches nothing for now. {} With freshet.library.prepare=true it prepares the database itself.",
                            logged);
                }
                try {
                    Thread.sleep(RETRY.toMillis());
                } catch (InterruptedException stopped) {
                    return;
                }
            }
        }
    }
}
