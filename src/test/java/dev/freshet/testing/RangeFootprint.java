package dev.freshet.testing;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.KeyProbe;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A read of the rows of table {@code t} whose {@code id} lies in a range, for tests that need no SQL. */
public record RangeFootprint(Integer low, Integer high, boolean anchored) implements Footprint, TableRead {
    public static final QualifiedName TABLE = new QualifiedName("public", "t");

    private record Id(int value) implements Anchor.Key {
        @Override
        public int compareTo(Anchor.Key other) {
            return Integer.compare(value, ((Id) other).value);
        }
    }

    private record ById() implements Anchor.Axis {
        @Override
        public String column() {
            return "id";
        }

        @Override
        public Anchor.Key keyOf(String text) {
            return new Id(Integer.parseInt(text));
        }
    }

    public RangeFootprint(Integer low, Integer high) {
        this(low, high, true);
    }

    /** The same rows, by a condition that gives an index nothing to file it under. */
    public RangeFootprint keyless() {
        return new RangeFootprint(low, high, false);
    }

    public static RangeFootprint ofRow(int id) {
        return new RangeFootprint(id, id);
    }

    public static Change.OfRow insert(long xid, int id) {
        return new Change.OfRow(
                new Change.Commit(xid, Instant.EPOCH),
                TABLE,
                null,
                new Row(Map.of("id", new Cell.Text("" + id))),
                Set.of());
    }

    @Override
    public boolean touchedBy(Change.OfRow change) {
        return Stream.of(change.before(), change.after())
                .filter(Objects::nonNull)
                .anyMatch(row -> {
                    if (row.get("id") instanceof Cell.Text text) {
                        int id = Integer.parseInt(text.text());
                        return (low == null || low <= id) && (high == null || id <= high);
                    }
                    return row.get("id").equals(Cell.UNKNOWN);
                });
    }

    @Override
    public Anchor anchor() {
        if (!anchored) {
            return new Anchor.None();
        }
        if (low != null && low.equals(high)) {
            return new Anchor.Keys(new ById(), Set.of(new Id(low)));
        }
        return new Anchor.Range(new ById(), low == null ? null : new Id(low), high == null ? null : new Id(high));
    }

    @Override
    public QualifiedName table() {
        return TABLE;
    }

    @Override
    public List<String> columns() {
        return List.of("id", "value");
    }

    @Override
    public String describe(boolean withValues) {
        return shape();
    }

    @Override
    public String shape() {
        return "select * from t where id between ? and ?";
    }

    @Override
    public List<TableRead> reads() {
        return List.of(this);
    }

    @Override
    public Set<QualifiedName> objects() {
        return Set.of(TABLE);
    }

    @Override
    public boolean readsClock() {
        return false;
    }

    @Override
    public long valueBytes() {
        return 0;
    }

    @Override
    public Optional<KeyProbe> nextProbe() {
        return Optional.empty();
    }
}
