package dev.freshet.change;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Commits fences, and learns from each how far the slot may advance. */
final class FenceSender {
    private static final String SEND =
            "select pg_current_xact_id(), pg_snapshot_xmin(pg_current_snapshot()), pg_logical_emit_message(true, ?, ?::text)";

    private final Connection connection;
    private final Fences fences;
    private final WalReader reader;
    private volatile long recentXid;

    FenceSender(Connection connection, Fences fences, WalReader reader) throws SQLException {
        this.connection = connection;
        this.fences = fences;
        this.reader = reader;
        this.recentXid = Snapshot.take(connection).xmax();
    }

    /** The log's ids have 32 bits, a snapshot's 64. */
    long widen(int xid) {
        return Snapshot.widen(xid, recentXid);
    }

    /** Runs until the connection is cut. */
    void run() throws SQLException, InterruptedException {
        // Every commit before this position has an id below this one. Once all of those have ended,
        // none of them waits for a standby, and confirming the position cannot set one free.
        long position = 0;
        long xidAfterPosition = 0;
        try (PreparedStatement send = connection.prepareStatement(SEND)) {
            send.setString(1, Fences.PREFIX);
            while (!Thread.interrupted()) {
                send.setString(2, fences.next().nonce());
                long received = reader.received();
                try (ResultSet result = send.executeQuery()) {
                    result.next();
                    recentXid = Long.parseLong(result.getString(1));
                    if (Long.parseLong(result.getString(2)) > xidAfterPosition) {
                        reader.release(position);
                        position = received;
                        xidAfterPosition = recentXid;
                    }
                }
            }
        }
    }
}
