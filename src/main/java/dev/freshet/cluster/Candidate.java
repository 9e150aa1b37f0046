package dev.freshet.cluster;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.change.WalRelay;
import dev.freshet.core.Threads;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Stands ready to read the database for all nodes, and does when its turn comes, while one connection to Kafka lasts. */
final class Candidate implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration STOP_TIME = Duration.ofSeconds(5);

    private final WalRelay relay;
    private final Topic topic;
    private final Consumer<String> onFailure;
    private final Thread thread = Threads.named("reader").newThread(this::run);
    private final SecureRandom random = new SecureRandom();

    Candidate(WalRelay relay, Topic topic, Consumer<String> onFailure) {
        this.relay = relay;
        this.topic = topic;
        this.onFailure = onFailure;
    }

    void start() {
        thread.start();
    }

    /** Gives up the slot. */
    @Override
    public void close() {
        thread.interrupt();
        Uninterruptibles.joinUninterruptibly(thread, STOP_TIME);
    }

    private void run() {
        try {
            while (topic.isSound()) {
                long stream = random.nextLong();
                AtomicLong number = new AtomicLong();
                String why = relay.run(
                        entries -> PostCodec.fit(entries)
                                .forEach(run -> topic.send(new Post.Changes(stream, number.getAndIncrement(), run))),
                        topic::isSound);
                if (topic.isSound()) {
                    onFailure.accept(why);
                }
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }
}
