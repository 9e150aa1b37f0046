package dev.freshet.cache;

import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.KeyProbe;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A footprint less the tables that a rule ignores. It is never narrowed: an ignored table's keys could change unnoticed. */
record PartlyIgnored(Footprint whole, List<TableRead> reads) implements Footprint {
    static Footprint of(Footprint footprint, Set<String> ignoredTables) {
        if (ignoredTables.isEmpty()) {
            return footprint;
        }
        List<TableRead> kept = footprint.reads().stream()
                .filter(read -> !ignoredTables.contains(read.table().name())
                        && !ignoredTables.contains(read.table().toString()))
                .toList();
        return kept.size() == footprint.reads().size() ? footprint : new PartlyIgnored(footprint, kept);
    }

    @Override
    public String shape() {
        return whole.shape();
    }

    @Override
    public Set<QualifiedName> objects() {
        return whole.objects();
    }

    @Override
    public boolean readsClock() {
        return !reads.isEmpty() && whole.readsClock();
    }

    @Override
    public long valueBytes() {
        return whole.valueBytes();
    }

    @Override
    public Optional<KeyProbe> nextProbe() {
        return Optional.empty();
    }
}
