package dev.freshet.loadtest;

import dev.freshet.database.Database;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes numbered editions into rows, and so can tell for how long the page that a reader got had been out of date. */
final class Oracle implements AutoCloseable {
    /** What a gateway promises whatever fails. */
    static final double BOUND_MILLIS = 2000;

    private static final Pattern MARK = Pattern.compile("edition(\\d+)x");

    private final Connection connection;
    private final PreparedStatement edit;

    /** For each row, when the commit of each edition from 1 was acknowledged. */
    private final Map<Integer, List<Long>> acknowledged = new ConcurrentHashMap<>();

    /** {@code edit} takes the text and the row's id. */
    Oracle(Database database, String edit) throws SQLException {
        this.connection = database.connect();
        this.edit = connection.prepareStatement(edit);
    }

    static String mark(int edition) {
        return "edition" + edition + "x";
    }

    synchronized void reset(int id) throws SQLException {
        acknowledged.remove(id);
        commit(id, 0);
    }

    synchronized void write(int id) throws SQLException {
        List<Long> times = acknowledged.computeIfAbsent(id, unused -> new CopyOnWriteArrayList<>());
        commit(id, times.size() + 1);
        times.add(System.nanoTime());
    }

    private void commit(int id, int edition) throws SQLException {
        edit.setString(1, mark(edition));
        edit.setInt(2, id);
        if (edit.executeUpdate() != 1) {
            throw new SQLException("There is no row " + id);
        }
    }

    /** The reads of one cache. */
    final class Reader {
        final AtomicLong reads = new AtomicLong();
        final AtomicLong hits = new AtomicLong();
        final AtomicLong stale = new AtomicLong();
        final AtomicLong pastBound = new AtomicLong();
        private final LongAccumulator worstNanos = new LongAccumulator(Math::max, 0);
        private final int port;

        Reader(int port) {
            this.port = port;
        }

        /** A read is stale if a later edition was acknowledged before it was sent. */
        void read(int id, String target) throws IOException {
            long sent = System.nanoTime();
            Answer answer = Answer.page(port, target);
            Matcher mark = MARK.matcher(answer.body());
            if (!mark.find()) {
                throw new IOException(target + " shows no edition");
            }
            int seen = Integer.parseInt(mark.group(1));
            List<Long> times = acknowledged.getOrDefault(id, List.of());
            long late = seen < times.size() ? sent - times.get(seen) : 0;
            reads.incrementAndGet();
            hits.addAndGet(answer.hit() ? 1 : 0);
            stale.addAndGet(late > 0 ? 1 : 0);
            pastBound.addAndGet(late / 1e6 > BOUND_MILLIS ? 1 : 0);
            worstNanos.accumulate(late);
        }

        double worstMillis() {
            return worstNanos.get() / 1e6;
        }

        String staleness() {
            return "%d of %d stale, by at most %s ms"
                    .formatted(stale.get(), reads.get(), Results.number(worstMillis()));
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
