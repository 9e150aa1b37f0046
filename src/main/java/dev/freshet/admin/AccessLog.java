package dev.freshet.admin;

import com.google.common.util.concurrent.RateLimiter;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.config.AdminProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.url.PageUrl;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.json.JsonMapper;

/**
 * One line of JSON for each request, written in batches by a thread of its own. A slow or full disk
 * costs lines, never time. The file is opened anew for each batch, so logrotate needs no signal.
 */
final class AccessLog implements OutcomeListener, AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(AccessLog.class);

    private static final int MAX_WAITING = 20_000;
    private static final long TICK_MILLIS = 100;

    private record Entry(Instant time, Outcome outcome) {}

    private final Path file;
    private final AdminProperties settings;
    private final Clock clock;
    private final BlockingQueue<Entry> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final RateLimiter warnings = RateLimiter.create(1 / 60.0);
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("access-log"));

    @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed, and logs its own failures
    AccessLog(Path file, AdminProperties settings, Clock clock) {
        this.file = file;
        this.settings = settings;
        this.clock = clock;
        try {
            open().close();
        } catch (IOException e) {
            throw new SetupException(
                    "Freshet cannot write to " + file
                            + "; set freshet.admin.access-log to a file in a directory that it may write to.",
                    e);
        }
        thread.scheduleWithFixedDelay(this::write, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void on(Outcome outcome) {
        if (!waiting.offer(new Entry(clock.instant(), outcome))) {
            warn("requests come faster than they can be written");
        }
    }

    @Override
    public void close() {
        if (!thread.isShutdown()) {
            thread.execute(this::write);
            thread.shutdown();
            if (!Uninterruptibles.awaitTerminationUninterruptibly(thread, Duration.ofSeconds(5))) {
                warn("the disk is too slow");
            }
        }
    }

    private void write() {
        List<Entry> batch = new ArrayList<>();
        if (waiting.drainTo(batch) == 0) {
            return;
        }
        try {
            if (Files.isRegularFile(file)
                    && Files.size(file) >= settings.accessLogSize().toBytes()) {
                Files.move(file, Path.of(file + ".1"), StandardCopyOption.REPLACE_EXISTING);
            }
            try (OutputStream out = open()) {
                for (Entry entry : batch) {
                    out.write(JsonMapper.shared().writeValueAsBytes(line(entry)));
                    out.write('\n');
                }
            }
        } catch (IOException | RuntimeException e) {
            warn(e.toString());
        }
    }

    private OutputStream open() throws IOException {
        return new BufferedOutputStream(
                Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
    }

    private Map<String, Object> line(Entry entry) {
        Outcome outcome = entry.outcome();
        PageUrl url = outcome.resource().url();
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("time", entry.time());
        line.put("host", outcome.resource().host());
        line.put("path", url.path());
        if (settings.showValues() && url.query() != null) {
            line.put("query", url.query());
        }
        line.put("eurl", url.eurl().toString());
        line.put("status", outcome.status());
        if (outcome instanceof Outcome.Stored fill) {
            line.put("outcome", "stored");
            line.put("originMillis", fill.originTime().toNanos() / 1e6);
        } else if (outcome instanceof Outcome.NotCached refused) {
            line.put("outcome", refused.bypassed() ? "bypassed" : "not-stored");
            line.put("reason", refused.reason().code());
            line.put("originMillis", refused.originTime().toNanos() / 1e6);
        } else {
            line.put("outcome", "hit");
        }
        return line;
    }

    private void warn(String why) {
        if (warnings.tryAcquire()) {
            log.warn("The access log is losing lines: {}.", why);
        }
    }
}
