package dev.freshet.cluster;

import com.google.common.base.Throwables;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.change.ChangeFeed;
import dev.freshet.change.ChangeListener;
import dev.freshet.change.FeedStatus;
import dev.freshet.change.RelayedEpoch;
import dev.freshet.change.WalEntry;
import dev.freshet.change.WalRelay;
import dev.freshet.config.KafkaProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.database.SchemaWatch;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the database through a Kafka topic, and takes its turn at filling that topic. The node that
 * reads the database hears its changes like any other.
 *
 * <p>One thread reads the topic, applies the changes and sends this node's drops, in that order. So what it
 * says that it has applied, it has.
 */
public final class KafkaFeed implements ChangeFeed {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaFeed.class);

    /** Also the longest that an eviction or a purge waits to be sent. */
    private static final Duration POLL = Duration.ofMillis(50);

    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration AFTER_REFUSED_LOGIN = Duration.ofSeconds(30);
    private static final Duration STOP_TIME = Duration.ofSeconds(10);

    /** Fences come twice a second, so a topic this quiet may have been deleted under its consumer. */
    private static final Duration SILENCE = Duration.ofSeconds(10);

    private static final int MAX_COMPLAINTS = 20;
    private static final String STOPPING = "Freshet is stopping";

    private final KafkaProperties settings;
    private final Database database;
    private final ClusterLedger ledger;
    private final SharedPurges purges;
    private final Ticker ticker;
    private final Clients clients;
    private final WalRelay relay;
    private final SchemaWatch schema = new SchemaWatch();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final AtomicLong epochs = new AtomicLong();
    private final Set<String> logged = ConcurrentHashMap.newKeySet();
    private volatile @Nullable RelayedEpoch epoch;
    private volatile @Nullable String problem;
    private volatile @Nullable Thread thread;

    KafkaFeed(KafkaProperties settings, Database database, ClusterLedger ledger, SharedPurges purges, Ticker ticker) {
        this.settings = settings;
        this.database = database;
        this.ledger = ledger;
        this.purges = purges;
        this.ticker = ticker;
        this.clients = new Clients(settings);
        this.relay = new WalRelay(database, slotName(settings.topic()), ticker);
    }

    /** A topic's name can be longer than a slot's, and has other characters. */
    static String slotName(String topic) {
        return "freshet_kafka_" + Hashing.farmHashFingerprint64().hashString(topic, StandardCharsets.UTF_8);
    }

    /** A broker that does not answer is no reason to stay down: it only costs hits. */
    @Override
    public synchronized void start(ChangeListener listener) {
        if (thread != null || isClosed()) {
            throw new IllegalStateException("A feed starts only once.");
        }
        relay.check();
        try {
            clients.producer().close(Duration.ZERO);
            clients.consumer().close();
        } catch (KafkaException e) {
            complain(describe(e));
        }
        Thread started = Threads.named("kafka").newThread(() -> supervise(listener));
        thread = started;
        started.start();
    }

    @Override
    public CompletableFuture<Boolean> fence() {
        RelayedEpoch current = epoch;
        return current == null ? CompletableFuture.completedFuture(false) : current.fence();
    }

    @Override
    public FeedStatus status() {
        RelayedEpoch current = epoch;
        FeedStatus.State state;
        if (thread == null || isClosed()) {
            state = FeedStatus.State.STOPPED;
        } else if (current == null || !current.isOpen()) {
            state = FeedStatus.State.CONNECTING;
        } else {
            state = current.isBehind() ? FeedStatus.State.BEHIND : FeedStatus.State.FOLLOWING;
        }
        return new FeedStatus(state, problem, relay.retainedWalBytes(), epochs.get());
    }

    /** Whether this is the node that reads the database. */
    public boolean isReader() {
        return relay.holdsSlot();
    }

    @Override
    public synchronized void close() {
        closed.countDown();
        RelayedEpoch current = epoch;
        if (current != null) {
            current.abort(STOPPING);
        }
        Thread running = thread;
        if (running != null) {
            Uninterruptibles.joinUninterruptibly(running, STOP_TIME);
        }
    }

    private boolean isClosed() {
        return closed.getCount() == 0;
    }

    private void supervise(ChangeListener listener) {
        Duration pause;
        do {
            pause = PAUSE;
            try (Topic topic = Topic.open(clients, settings.topic());
                    Candidate candidate = new Candidate(relay, topic, this::complain)) {
                candidate.start();
                follow(topic, new Epochs(listener));
            } catch (KafkaException | SetupException e) {
                complain(describe(e));
                pause = pauseAfter(e);
            } catch (InterruptedException e) {
                return;
            } catch (RuntimeException | Error e) {
                LOG.error("The change feed failed, and starts again", e);
            }
        } while (!Uninterruptibles.awaitUninterruptibly(closed, pause));
    }

    /** A wrong password will not mend itself soon, and Kafka's client logs an error for each try. */
    static Duration pauseAfter(Throwable failure) {
        boolean refused =
                Throwables.getCausalChain(failure).stream().anyMatch(AuthenticationException.class::isInstance);
        return refused ? AFTER_REFUSED_LOGIN : PAUSE;
    }

    private void follow(Topic topic, Epochs local) {
        var follower = new TopicFollower(ledger, purges, local);
        purges.connected(topic.position());
        String why = STOPPING;
        try {
            long heardNanos = ticker.nanos();
            while (!isClosed()) {
                local.keepOne();
                for (ConsumerRecord<byte[], byte[]> record : topic.poll(POLL)) {
                    follower.heard(record.offset(), Objects.requireNonNullElse(record.value(), new byte[0]));
                    heardNanos = ticker.nanos();
                }
                speak(topic);
                if (ticker.nanos() - heardNanos > SILENCE.toNanos() && !isReader()) {
                    throw new KafkaException(
                            "nothing has come for " + SILENCE.toSeconds()
                                    + " s; the brokers or the database are down, or the slot's holder uses another Kafka cluster");
                }
            }
        } catch (RuntimeException | Error e) {
            why = describe(e);
            throw e;
        } finally {
            follower.gap(why);
        }
        speak(topic);
    }

    private void speak(Topic topic) {
        purges.outgoing().forEach(topic::send);
        ledger.outgoing().ifPresent(topic::send);
    }

    private String describe(Throwable failure) {
        Throwable cause = Throwables.getRootCause(failure);
        String what = cause instanceof TimeoutException
                ? "no broker answered in time"
                : Objects.requireNonNullElse(
                        cause.getMessage(), cause.getClass().getSimpleName());
        return "Kafka (" + settings + "): " + what.lines().findFirst().orElse("");
    }

    /** Logs each thing once in an outage. */
    private void complain(String why) {
        problem = why;
        if (!isClosed() && logged.size() < MAX_COMPLAINTS && logged.add(why)) {
            LOG.warn("The change feed is down, so requests go to the origin: {}", why);
        }
    }

    /** This node's epochs, one after another, on one connection to the topic. */
    private final class Epochs implements TopicFollower.Local {
        private final ChangeListener listener;
        private long startedNanos = ticker.nanos() - PAUSE.toNanos();

        Epochs(ChangeListener listener) {
            this.listener = listener;
        }

        void keepOne() {
            closeIfFailed();
            if (epoch == null && ticker.nanos() - startedNanos >= PAUSE.toNanos()) {
                startedNanos = ticker.nanos();
                var next = new RelayedEpoch(database, schema, ticker, listener, this::opened, ledger::fenced);
                epoch = next;
                next.start();
            }
        }

        @Override
        public void take(List<WalEntry> entries) {
            RelayedEpoch current = epoch;
            if (current != null) {
                current.take(entries);
                closeIfFailed();
            }
        }

        @Override
        public void gap(String why) {
            RelayedEpoch current = epoch;
            epoch = null;
            if (current != null) {
                complain(why);
                current.close(why);
            }
        }

        private void closeIfFailed() {
            RelayedEpoch current = epoch;
            String why = current == null ? null : current.failure();
            if (why != null) {
                gap(why);
            }
        }

        private void opened() {
            epochs.incrementAndGet();
            logged.clear();
            LOG.info("Following the database's changes through {}", settings);
        }
    }
}
