package dev.freshet.change;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Takes snapshots until every announced commit shows in one. A commit is in the log before other
 * connections see it: for microseconds as a rule, and for as long as it waits for a synchronous standby.
 */
final class Visibility {
    private static final long LONGEST_PAUSE_MILLIS = 20;

    private final Connection connection;
    private final Consumer<Snapshot> onSnapshot;
    private final Set<Long> announced = new HashSet<>();

    Visibility(Connection connection, Consumer<Snapshot> onSnapshot) {
        this.connection = connection;
        this.onSnapshot = onSnapshot;
    }

    /** Asks for a snapshot at once. Those who ask while one is being taken share the next. */
    synchronized void watch(Set<Long> xids) {
        if (announced.addAll(xids)) {
            notifyAll();
        }
    }

    /** Runs until the connection is cut. */
    void run() throws SQLException, InterruptedException {
        Set<Long> unseen = new HashSet<>();
        long pauseMillis = 0;
        while (!Thread.interrupted()) {
            collect(unseen, pauseMillis);
            Snapshot snapshot = Snapshot.take(connection);
            onSnapshot.accept(snapshot);
            unseen.removeIf(snapshot::sees);
            pauseMillis = unseen.isEmpty() ? 0 : Math.min(2 * pauseMillis + 1, LONGEST_PAUSE_MILLIS);
        }
    }

    /** Waits for news; a pause of 0 has no end. */
    private synchronized void collect(Set<Long> unseen, long pauseMillis) throws InterruptedException {
        while (announced.isEmpty()) {
            wait(pauseMillis);
            if (!unseen.isEmpty()) {
                break;
            }
        }
        unseen.addAll(announced);
        announced.clear();
    }

    /** Blocks the caller, on a connection of its own, until a snapshot passes a test, and returns that one. */
    static Snapshot await(Connection connection, Predicate<Snapshot> test) throws SQLException, InterruptedException {
        for (long pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            Snapshot snapshot = Snapshot.take(connection);
            if (test.test(snapshot)) {
                return snapshot;
            }
            Thread.sleep(pause);
        }
    }
}
