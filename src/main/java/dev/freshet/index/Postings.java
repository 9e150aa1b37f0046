package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import java.util.function.Consumer;

/** The reads that are filed under anchors of one kind on one column. Each is given only anchors of its kind. */
sealed interface Postings permits KeyPostings, RangePostings, TextPostings, NullPostings {
    /** A crowd too large to count. It loses to any that was counted, and a few of them still add up. */
    int UNCOUNTED = 1 << 28;

    void add(TableRead read, Anchor anchor);

    /** Does nothing if the read is not filed there. */
    void remove(TableRead read, Anchor anchor);

    /** About how many reads a row that the anchor admits would find here. Counting may stop at {@code enough}. */
    int crowd(Anchor anchor, int enough);

    /** Finds at least the reads whose anchors admit the cell. */
    void admitting(Cell cell, Consumer<TableRead> found);

    /** How many times {@link #admitting} would find a read. Counting may stop at {@code enough}. */
    int count(Cell cell, int enough);

    void forEach(Consumer<TableRead> found);

    boolean isEmpty();

    /** Anchors of equal kinds share their postings. */
    sealed interface Kind {
        String column();

        Postings create();

        static Kind of(Anchor anchor) {
            if (anchor instanceof Anchor.Keys keys) {
                return new OfKeys(keys.axis().column(), keys.axis());
            }
            if (anchor instanceof Anchor.Range range) {
                return new OfRanges(range.axis().column(), range.axis());
            }
            return anchor instanceof Anchor.Contains piece
                    ? new OfText(piece.column(), piece.asciiOnly())
                    : new OfNulls(((Anchor.IsNull) anchor).column());
        }
    }

    record OfKeys(String column, Anchor.Axis axis) implements Kind {
        @Override
        public Postings create() {
            return new KeyPostings(axis);
        }
    }

    record OfRanges(String column, Anchor.Axis axis) implements Kind {
        @Override
        public Postings create() {
            return new RangePostings(axis);
        }
    }

    record OfText(String column, boolean asciiOnly) implements Kind {
        @Override
        public Postings create() {
            return new TextPostings(asciiOnly);
        }
    }

    record OfNulls(String column) implements Kind {
        @Override
        public Postings create() {
            return new NullPostings();
        }
    }
}
