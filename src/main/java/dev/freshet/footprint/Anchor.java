package dev.freshet.footprint;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where an index files a {@link TableRead}. A row can meet the read's condition only if its cell in
 * the anchor's column is unknown, or is not null and lies among the keys or in the range.
 */
public sealed interface Anchor {
    /** Every change to the table must be tried. */
    record None() implements Anchor {}

    record Keys(Axis axis, Set<Key> keys) implements Anchor {}

    /** Both ends are included; a null end is open. */
    record Range(Axis axis, @Nullable Key low, @Nullable Key high) implements Anchor {}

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
