package dev.freshet.capture.session;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A transaction in progress: a block, or the implicit one around a message or a pipeline. */
final class Transaction {
    private static final int MAX_SAVEPOINTS = 1000;

    private record Savepoint(String name, Settings settings) {}

    final long startNanos;
    final Settings settingsAtStart;
    boolean block;
    boolean oneSnapshot;
    boolean importedSnapshot;
    boolean failed;
    boolean wrote;

    @Nullable
    Settlement settlement;

    private final Deque<Savepoint> savepoints = new ArrayDeque<>(0);

    Transaction(long startNanos, Settings settings) {
        this.startNanos = startNanos;
        this.settingsAtStart = settings;
        this.oneSnapshot = settings.defaultsToOneSnapshot();
    }

    Transaction copy() {
        Transaction copy = new Transaction(startNanos, settingsAtStart);
        copy.block = block;
        copy.oneSnapshot = oneSnapshot;
        copy.importedSnapshot = importedSnapshot;
        copy.failed = failed;
        copy.wrote = wrote;
        copy.settlement = settlement;
        copy.savepoints.addAll(savepoints);
        return copy;
    }

    void save(String name, Settings settings) {
        if (savepoints.size() == MAX_SAVEPOINTS) {
            savepoints.removeLast();
        }
        savepoints.push(new Savepoint(name, settings));
    }

    void release(String name) {
        unwindTo(name);
        savepoints.poll();
    }

    /** The settings at the savepoint, or null if it is forgotten. What was read so far never settles. */
    @Nullable
    Settings rollBackTo(String name) {
        failed = false;
        settlement = null;
        unwindTo(name);
        return savepoints.isEmpty() ? null : savepoints.element().settings();
    }

    private void unwindTo(String name) {
        while (!savepoints.isEmpty() && !savepoints.element().name().equals(name)) {
            savepoints.pop();
        }
    }
}
