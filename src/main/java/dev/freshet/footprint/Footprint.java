package dev.freshet.footprint;

import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** All that one statement's answer depends on. Immutable; equal footprints are shared between pages. */
public interface Footprint {
    /** The statement with its literals and comments taken out, so that it is safe to show. */
    String shape();

    /** One for each use of a table; views are expanded, and each partition or child has its own. */
    List<TableRead> reads();

    /** Objects whose definition matters, with the names that would hide one if they were created. */
    Set<QualifiedName> objects();

    /** Whether it reads the clock, as {@code now()} does, which caps the page's lifetime. */
    boolean readsClock();

    /** About how much memory the values in its conditions take. */
    long valueBytes();

    /** A query that would narrow the far side of a join, while there is one to try. */
    Optional<KeyProbe> nextProbe();
}
