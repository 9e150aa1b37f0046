package dev.freshet.footprint;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where an index may file a {@link TableRead}. A row can meet the read's condition only if the anchor admits
 * it. An anchor on a column admits every row whose cell there is unknown.
 */
public sealed interface Anchor {
    /** Every change to the table must be tried. */
    record None() implements Anchor {}

    record Keys(Axis axis, Set<Key> keys) implements Anchor {}

    /** Both ends are included; a null end is open. */
    record Range(Axis axis, @Nullable Key low, @Nullable Key high) implements Anchor {}

    record IsNull(String column) implements Anchor {}

    /** The column holds this piece of text, in either case. With {@code asciiOnly}, any value outside ASCII is admitted too. */
    record Contains(String column, String text, boolean asciiOnly) implements Anchor {
        public static final int MAX_LENGTH = 8;
    }

    /** Each part admits every row that matters, so any one will do. The likeliest to be selective is first. */
    record AllOf(List<Anchor> parts) implements Anchor {}

    /** A row that matters is admitted by some part, so the read must be filed under each. */
    record AnyOf(List<Anchor> parts) implements Anchor {}

    /** A column, and the way that its values compare. Equal axes make comparable keys. */
    interface Axis {
        String column();

        /** The key of a row's cell, or null if it cannot be told. */
        @Nullable
        Key keyOf(String text);
    }

    /** A value that is equal to, and for a range ordered among, those of its axis as in PostgreSQL. */
    interface Key extends Comparable<Key> {}
}
