package dev.freshet.change;

import dev.freshet.core.SetupException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/**
 * This node's replication slot. No epoch resumes another, so the slot is temporary: PostgreSQL drops
 * it with its connection, and not even a crash of Freshet leaves it holding WAL.
 */
final class Slot {
    private static final Pattern NAME = Pattern.compile("freshet_[a-z0-9_]{1,55}");
    private static final Duration RELEASE_TIME = Duration.ofSeconds(2);
    private static final Duration LOOK_AGAIN = Duration.ofMillis(20);

    private final String name;
    private volatile int ownProcess;

    /** Who has a slot: process 0 is nobody. One that is still being created is not {@code ready}. */
    private record Holder(int process, boolean ready) {}

    Slot(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new SetupException("The replication slot's name must be freshet_ and then 1 to 55 lower-case"
                    + " letters, digits or underscores, not \"" + name + "\".");
        }
        this.name = name;
    }

    String name() {
        return name;
    }

    /** Frees the name of a leftover slot, and refuses one that another node is reading. */
    void clear(Connection connection) throws SQLException, InterruptedException {
        Holder holder = awaitRelease(connection);
        if (holder == null) {
            return;
        }
        if (holder.process() == 0) {
            ConnectionSet.value(connection, "select pg_drop_replication_slot(?)", name);
        } else if (holder.ready() && holder.process() != ownProcess) {
            throw new SetupException("Another running node holds the replication slot " + name + " (PostgreSQL process "
                    + holder.process() + "); stop it, or give each node its own slot name.");
        }
    }

    /** Whether the name can be claimed, now that any leftover slot has been dropped. */
    boolean isFree(Connection connection) throws SQLException {
        Holder holder = holder(connection);
        if (holder != null && holder.process() == 0) {
            ConnectionSet.value(connection, "select pg_drop_replication_slot(?)", name);
        }
        return holder == null || holder.process() == 0;
    }

    /** Ends the server's side of this node's last stream, which may not have noticed that its socket is dead. */
    void release(Connection connection) throws SQLException {
        ConnectionSet.value(connection, """
                select count(pg_terminate_backend(active_pid, 1000))
                from pg_replication_slots where slot_name = ? and active_pid = ?::int""", name, Integer.toString(ownProcess));
    }

    /** Blocks until every transaction that has written, in any database of the server, has ended. */
    void create(Connection replication) throws SQLException {
        PGConnection connection = replication.unwrap(PGConnection.class);
        ownProcess = connection.getBackendPID();
        ConnectionSet.execute(
                replication, "CREATE_REPLICATION_SLOT " + name + " TEMPORARY LOGICAL pgoutput NOEXPORT_SNAPSHOT");
    }

    long retainedBytes(Connection connection) throws SQLException {
        return Long.parseLong(ConnectionSet.value(connection, """
                select coalesce(max(pg_current_wal_lsn() - restart_lsn), 0)::bigint
                from pg_replication_slots where slot_name = ?""", name));
    }

    /** A process that has just lost its client takes a moment to go. */
    private @Nullable Holder awaitRelease(Connection connection) throws SQLException, InterruptedException {
        Holder holder = holder(connection);
        for (long left = RELEASE_TIME.dividedBy(LOOK_AGAIN);
                left > 0 && holder != null && holder.process() != 0;
                left--) {
            Thread.sleep(LOOK_AGAIN.toMillis());
            holder = holder(connection);
        }
        return holder;
    }

    private @Nullable Holder holder(Connection connection) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(
                "select active_pid, confirmed_flush_lsn is not null from pg_replication_slots where slot_name = ?")) {
            statement.setString(1, name);
            try (ResultSet result = statement.executeQuery()) {
                return result.next() ? new Holder(result.getInt(1), result.getBoolean(2)) : null;
            }
        }
    }
}
