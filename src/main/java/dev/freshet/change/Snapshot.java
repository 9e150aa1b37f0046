package dev.freshet.change;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which transactions had ended at one moment, by their 64-bit ids. */
record Snapshot(long xmin, long xmax, Set<Long> running) {
    static Snapshot take(Connection connection) throws SQLException {
        return parse(ConnectionSet.value(connection, "select pg_current_snapshot()"));
    }

    /** From PostgreSQL's {@code xmin:xmax:running,running}. */
    static Snapshot parse(String text) {
        String[] parts = text.split(":", -1);
        Set<Long> running = parts[2].isEmpty()
                ? Set.of()
                : Stream.of(parts[2].split(",")).map(Long::valueOf).collect(Collectors.toUnmodifiableSet());
        return new Snapshot(Long.parseLong(parts[0]), Long.parseLong(parts[1]), running);
    }

    /** The 64-bit id that ends in {@code xid} and lies nearest to a recent one. */
    static long widen(int xid, long recent) {
        int distance = xid - (int) recent;
        return recent + distance;
    }

    boolean sees(long xid) {
        return xid < xmin || (xid < xmax && !running.contains(xid));
    }
}
