package dev.freshet.change;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns version 1 of PostgreSQL's logical replication protocol into changes. What it cannot read is
 * an exception, never skipped.
 */
final class PgOutput {
    /** Not a type of PostgreSQL's: what follows is only the head of a message that was too large to keep. */
    static final byte OVERSIZED = '!';

    /** In one transaction. Past either, a table's further rows become one {@link Change.OfTable}. */
    static final int MAX_ROWS_PER_TABLE = 10_000;

    static final int MAX_ROWS = 50_000;

    private static final Instant POSTGRES_EPOCH = Instant.parse("2000-01-01T00:00:00Z");

    /** Where decoded things go, in the log's order. */
    interface Sink {
        void change(Change change);

        /** Whether it has no use for further rows of this table and commit, which then need not be decoded. */
        default boolean skips(Change.Commit commit, QualifiedName table) {
            return false;
        }

        /** A transactional logical message, without its content if that was too large. */
        void message(Change.Commit commit, String prefix, @Nullable String content);
    }

    private record Table(QualifiedName name, List<String> columns) {}

    private final IntToLongFunction widen;
    private final Sink sink;
    private final Map<Integer, Table> tables = new HashMap<>();
    private final Multiset<QualifiedName> rows = HashMultiset.create();
    private final Set<QualifiedName> whollyChanged = new HashSet<>();
    private Change.@Nullable Commit commit;

    PgOutput(IntToLongFunction widen, Sink sink) {
        this.widen = widen;
        this.sink = sink;
    }

    /** Decodes messages, each after its length. A transaction may span batches. */
    void decode(ByteBuffer batch) {
        while (batch.hasRemaining()) {
            ByteBuffer message = counted(batch);
            byte type = message.get();
            switch (type) {
                case 'B' -> begin(message);
                case 'C' -> commit = null;
                case 'R' -> describe(message);
                case 'I', 'U', 'D' -> row(type, message);
                case 'T' -> truncate(message);
                case 'M' -> logicalMessage(message, true);
                case OVERSIZED -> oversized(message);
                case 'Y', 'O' -> {} // A type's name and a commit's origin change no row.
                default -> throw unreadable(type);
            }
        }
    }

    private void begin(ByteBuffer message) {
        message.getLong(); // The commit's position.
        Instant time = POSTGRES_EPOCH.plus(message.getLong(), ChronoUnit.MICROS);
        commit = new Change.Commit(widen.applyAsLong(message.getInt()), time);
        rows.clear();
        whollyChanged.clear();
    }

    private void describe(ByteBuffer message) {
        int id = message.getInt();
        String schema = terminated(message);
        var name = new QualifiedName(schema.isEmpty() ? "pg_catalog" : schema, terminated(message));
        message.get(); // The replica identity; each old row says for itself whether it is whole.
        List<String> columns = new ArrayList<>();
        for (int left = message.getShort(); left > 0; left--) {
            message.get(); // Flags.
            columns.add(terminated(message));
            message.getLong(); // Type and modifier.
        }
        tables.put(id, new Table(name, columns));
    }

    private void row(byte type, ByteBuffer message) {
        Table table = table(message.getInt());
        if (whollyChanged.contains(table.name()) || sink.skips(commit(), table.name())) {
            return;
        }
        if (rows.add(table.name(), 1) >= MAX_ROWS_PER_TABLE || rows.size() > MAX_ROWS) {
            wholeTable(table);
            return;
        }
        Tuple old = null;
        Tuple current = null;
        while (message.hasRemaining()) {
            byte part = message.get();
            Tuple tuple = new Tuple(message, table.columns());
            switch (part) {
                case 'O' -> old = tuple;
                case 'N' -> current = tuple;
                case 'K' -> {} // Only the key, padded with nulls that were never in the row.
                default -> throw unreadable(part);
            }
        }
        Row before = old == null ? Row.UNKNOWN : old.row();
        if (type == 'D') {
            sink.change(new Change.OfRow(commit(), table.name(), before, null, Set.of()));
        } else if (current == null) {
            throw unreadable(type);
        } else if (type == 'I') {
            sink.change(new Change.OfRow(commit(), table.name(), null, current.row(), Set.of()));
        } else {
            sink.change(new Change.OfRow(
                    commit(), table.name(), before, current.rowAfter(before), current.unchangedSince(old)));
        }
    }

    private void truncate(ByteBuffer message) {
        int count = message.getInt();
        message.get(); // Options; cascaded tables are in the list.
        for (int i = 0; i < count; i++) {
            wholeTable(table(message.getInt()));
        }
    }

    private void logicalMessage(ByteBuffer message, boolean whole) {
        boolean transactional = message.get() != 0;
        message.getLong(); // Its position.
        if (transactional) {
            String prefix = terminated(message);
            sink.message(commit(), prefix, whole ? text(counted(message)) : null);
        }
    }

    private void oversized(ByteBuffer head) {
        byte type = head.get();
        switch (type) {
            case 'I', 'U', 'D' -> wholeTable(table(head.getInt()));
            case 'M' -> logicalMessage(head, false);
            default -> throw unreadable(type);
        }
    }

    private void wholeTable(Table table) {
        if (whollyChanged.add(table.name())) {
            sink.change(new Change.OfTable(commit(), table.name()));
        }
    }

    private Table table(int id) {
        return Objects.requireNonNull(tables.get(id), "a change came for a table that was never described");
    }

    private Change.Commit commit() {
        return Objects.requireNonNull(commit, "a change came outside any transaction");
    }

    private static IllegalStateException unreadable(byte type) {
        return new IllegalStateException("a replication message of type '" + (char) type + "' cannot be read");
    }

    /** Takes a length, and a view of that many bytes. */
    static ByteBuffer counted(ByteBuffer from) {
        int length = from.getInt();
        ByteBuffer bytes = from.slice(from.position(), length);
        from.position(from.position() + length);
        return bytes;
    }

    static String text(ByteBuffer bytes) {
        return new String(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), UTF_8);
    }

    /** Takes a string up to its zero byte, or to the end of a message that was cut short. */
    private static String terminated(ByteBuffer from) {
        int start = from.position();
        int length = 0;
        while (from.hasRemaining() && from.get() != 0) {
            length++;
        }
        return text(from.slice(start, length));
    }
}
