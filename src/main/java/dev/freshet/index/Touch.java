package dev.freshet.index;

import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Change;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a change reached a page.
 *
 * @param read the part of the footprint that matched; null if a definition changed rather than rows
 * @param untried whether the read only counts as matched, because there was no time to try it
 */
public record Touch(Footprint footprint, @Nullable TableRead read, boolean untried) {
    public Touch(Footprint footprint, @Nullable TableRead read) {
        this(footprint, read, false);
    }

    /** Tries one footprint without an index. */
    public static Optional<Touch> of(Footprint footprint, Change change) {
        if (change instanceof Change.OfRow row) {
            return firstRead(footprint, read -> read.table().equals(row.table()) && read.touchedBy(row));
        }
        if (change instanceof Change.OfTable whole) {
            return firstRead(footprint, read -> read.table().equals(whole.table()));
        }
        if (change instanceof Change.OfSchema schema && Collections.disjoint(footprint.objects(), schema.objects())) {
            return firstRead(footprint, read -> schema.objects().contains(read.table()));
        }
        return Optional.of(new Touch(footprint, null));
    }

    private static Optional<Touch> firstRead(Footprint footprint, Predicate<TableRead> matches) {
        for (TableRead read : footprint.reads()) {
            if (matches.test(read)) {
                return Optional.of(new Touch(footprint, read));
            }
        }
        return Optional.empty();
    }
}
