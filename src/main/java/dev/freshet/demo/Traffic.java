package dev.freshet.demo;

import dev.freshet.core.Threads;
import dev.freshet.database.Database;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plays a {@link Script} against the demo, one step at a time, for a limited number of steps. */
final class Traffic implements AutoCloseable {
    /** About an hour. */
    private static final int STEPS = 72_000;

    private static final int READS_PER_EDIT = 40;

    private static final Logger log = LoggerFactory.getLogger(Traffic.class);
    private static final Duration PAUSE = Duration.ofMillis(50);
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final Script script = new Script(1);
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final URI shop;
    private final Database database;
    private final CompletableFuture<Void> done;

    Traffic(URI shop, Database database) {
        this.shop = shop;
        this.database = database;
        this.done = CompletableFuture.runAsync(
                this::play, job -> Threads.named("traffic").newThread(job).start());
    }

    private void play() {
        try {
            for (int step = 1; step <= STEPS && !stopped.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS); step++) {
                take(step);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void take(int step) throws InterruptedException {
        try {
            client.send(
                    HttpRequest.newBuilder(shop.resolve(script.read()))
                            .timeout(TIMEOUT)
                            .build(),
                    HttpResponse.BodyHandlers.discarding());
            if (step % READS_PER_EDIT == 0) {
                try (Connection connection = database.connect();
                        var statement = connection.createStatement()) {
                    statement.setQueryTimeout((int) TIMEOUT.toSeconds());
                    statement.execute(script.edit());
                }
            }
        } catch (IOException | SQLException e) {
            // Whoever is trying the demo may be breaking things on purpose.
            log.debug("A step of the demo's traffic failed.", e);
        }
    }

    @Override
    public void close() {
        stopped.countDown();
        done.join();
    }
}
