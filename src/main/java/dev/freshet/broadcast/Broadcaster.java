package dev.freshet.broadcast;

import dev.freshet.core.Threads;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/**
 * Pushes a source's reports to the held connections, from one thread. Changes that come while it is
 * sending go out together in the next report, so a burst costs few.
 */
public final class Broadcaster implements SmartLifecycle {
    private static final Logger log = LoggerFactory.getLogger(Broadcaster.class);

    /** Well within the idle timeouts of proxies, and how a dead connection is found. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    /** The rest between pushes, which bounds their rate at 200 a second. */
    private static final Duration PAUSE = Duration.ofMillis(5);

    private final ReportSource source;
    private final int maxListeners;
    private final Encodings encodings = new Encodings();
    private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean changed = new AtomicBoolean();
    private volatile @Nullable ScheduledExecutorService sender;

    // Touched by the sender's thread alone.
    private @Nullable Stamp pushed;
    private boolean quiet;
    private volatile long restUntilNanos = System.nanoTime();

    public Broadcaster(ReportSource source, int maxListeners) {
        this.source = source;
        this.maxListeners = maxListeners;
    }

    /** The source has news. Returns at once. */
    public void changed() {
        if (!changed.getAndSet(true)) {
            later(Duration.ofNanos(restUntilNanos - System.nanoTime()), () -> {
                changed.set(false);
                pushNews();
            });
        }
    }

    /** Sends an IR or a UIR, less the segments that every listener has had, unless the source withholds reports. */
    public void publish(Report report) {
        later(Duration.ZERO, () -> {
            if (source.since(report.stamp()) instanceof ReportSource.Issued now
                    && now.report().epoch() == report.epoch()) {
                send(Pushes.news(report));
                if (now.report().to() > report.to()) {
                    pushNews();
                }
            }
        });
    }

    public int listeners() {
        return listeners.size();
    }

    @Override
    public void start() {
        ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(Threads.named("reports"));
        sender = thread;
        changed.set(false);
        beat();
    }

    /** Runs before the server's graceful shutdown, which would otherwise wait for the held connections. */
    @Override
    public void stop() {
        ScheduledExecutorService thread = sender;
        sender = null;
        if (thread != null) {
            thread.shutdownNow();
        }
        listeners.forEach(Listener::close);
    }

    @Override
    public boolean isRunning() {
        return sender != null;
    }

    ReportSource source() {
        return source;
    }

    Encodings encodings() {
        return encodings;
    }

    boolean hasRoom() {
        return isRunning() && listeners.size() < maxListeners;
    }

    void add(Listener listener) {
        listeners.add(listener);
        listener.start();
    }

    void remove(Listener listener) {
        listeners.remove(listener);
    }

    private void beat() {
        later(HEARTBEAT, () -> {
            beat();
            if (quiet) {
                pushNews();
            }
            quiet = true;
        });
    }

    private void pushNews() {
        if (!listeners.isEmpty() && source.since(pushed) instanceof ReportSource.Issued news) {
            send(news.report());
        }
        restUntilNanos = System.nanoTime() + PAUSE.toNanos();
    }

    private void send(Report report) {
        Map<Coding, byte[]> events = new EnumMap<>(Coding.class);
        for (Listener listener : listeners) {
            listener.offer(
                    report, events.computeIfAbsent(listener.coding(), coding -> encodings.event(report, coding)));
        }
        pushed = report.stamp();
        quiet = false;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the task logs its own failure
    private void later(Duration delay, Runnable task) {
        ScheduledExecutorService thread = sender;
        if (thread == null) {
            return;
        }
        Runnable logged = () -> {
            try {
                task.run();
            } catch (RuntimeException fault) {
                log.warn("A report could not be pushed; listeners will learn of it by polling", fault);
            }
        };
        try {
            thread.schedule(logged, delay.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException stopped) {
            log.debug("A report came during shutdown");
        }
    }
}
