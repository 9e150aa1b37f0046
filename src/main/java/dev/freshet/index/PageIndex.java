package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Which pages depend on what. Pages share equal footprints, and footprints equal table reads, so a
 * row change costs what it touches and not the cache's size. Not thread-safe.
 *
 * @param <P> a page
 */
public final class PageIndex<P> {
    static final int ALWAYS_TRIED = 64;

    // Rough sizes on a 64-bit heap, each with its entries in the maps.
    private static final int BYTES_PER_USE = 48;
    private static final int BYTES_PER_FOOTPRINT = 400;
    private static final int BYTES_PER_READ = 400;
    private static final int BYTES_PER_KEY = 96;

    private final Map<P, List<Footprint>> footprintsOfPage = new Object2ObjectOpenHashMap<>();
    private final Map<Footprint, Readers<P>> readers = new Object2ObjectOpenHashMap<>();
    private final Map<TableRead, SmallSet<Readers<P>>> usesOfRead = new Object2ObjectOpenHashMap<>();
    private final Map<QualifiedName, TableIndex> tables = new HashMap<>();

    /** The footprints of one statement list the same objects, so DDL looks at each statement once. */
    private final Map<Set<QualifiedName>, Set<Readers<P>>> usesOfObjects = new HashMap<>();

    private long bytes;

    /** The one kept copy of a footprint, and the pages that have it. */
    private static final class Readers<P> extends SmallSet<P> {
        final Footprint footprint;

        Readers(Footprint footprint) {
            this.footprint = footprint;
        }
    }

    /** Files a page, in place of what it had before. */
    public void put(P page, Collection<Footprint> footprints) {
        remove(page);
        List<Footprint> shared = new ArrayList<>();
        for (Footprint footprint : new LinkedHashSet<>(footprints)) {
            Readers<P> entry = readers.computeIfAbsent(footprint, this::file);
            entry.add(page);
            shared.add(entry.footprint);
        }
        footprintsOfPage.put(page, List.copyOf(shared));
        bytes += (long) BYTES_PER_USE * shared.size();
    }

    /** Returns whether the page was here. */
    public boolean remove(P page) {
        List<Footprint> footprints = footprintsOfPage.remove(page);
        if (footprints == null) {
            return false;
        }
        for (Footprint footprint : footprints) {
            Readers<P> entry = Objects.requireNonNull(readers.get(footprint));
            entry.remove(page);
            bytes -= BYTES_PER_USE;
            if (entry.isEmpty()) {
                unfile(entry);
            }
        }
        return true;
    }

    /** Empty if the page is not here. */
    public List<Footprint> footprints(P page) {
        return footprintsOfPage.getOrDefault(page, List.of());
    }

    public Set<P> pages() {
        return Collections.unmodifiableSet(footprintsOfPage.keySet());
    }

    /** An estimate of the memory that the footprints take. One that pages share counts once. */
    public long bytes() {
        return bytes;
    }

    public Set<QualifiedName> tables() {
        return Collections.unmodifiableSet(tables.keySet());
    }

    /** The pages that a change may have made stale, each with one way in which it did. */
    public Map<P, Touch> touchedBy(Change change) {
        return touchedBy(change, () -> true);
    }

    /**
     * The same within a bound. A row is tried against {@link #ALWAYS_TRIED} of the reads that its values lead to, and
     * against more while there is time. The rest count as touched, so whoever drops their pages is rid of their cost.
     */
    public Map<P, Touch> touchedBy(Change change, BooleanSupplier hasTime) {
        Map<P, Touch> touched = new HashMap<>();
        if (change instanceof Change.OfRow row) {
            tryRow(row, hasTime, touched);
        } else if (change instanceof Change.OfTable whole) {
            noteTable(whole.table(), touched);
        } else if (change instanceof Change.OfSchema schema) {
            usesOfObjects.forEach((objects, uses) -> {
                if (!Collections.disjoint(schema.objects(), objects)) {
                    uses.forEach(entry -> note(entry, new Touch(entry.footprint, null), touched));
                }
            });
            schema.objects().forEach(name -> noteTable(name, touched));
        } else {
            readers.values().forEach(entry -> note(entry, new Touch(entry.footprint, null), touched));
        }
        return touched;
    }

    private void tryRow(Change.OfRow row, BooleanSupplier hasTime, Map<P, Touch> touched) {
        TableIndex table = tables.get(row.table());
        if (table == null) {
            return;
        }
        int seen = 0;
        for (TableRead read : table.candidates(row)) {
            boolean untried = ++seen > ALWAYS_TRIED && !hasTime.getAsBoolean();
            if (untried || read.touchedBy(row)) {
                noteRead(read, untried, touched);
            }
        }
    }

    private void noteTable(QualifiedName name, Map<P, Touch> touched) {
        TableIndex table = tables.get(name);
        if (table != null) {
            table.all().forEach(read -> noteRead(read, false, touched));
        }
    }

    private void noteRead(TableRead read, boolean untried, Map<P, Touch> touched) {
        Objects.requireNonNull(usesOfRead.get(read))
                .forEach(entry -> note(entry, new Touch(entry.footprint, read, untried), touched));
    }

    private void note(Readers<P> entry, Touch touch, Map<P, Touch> touched) {
        entry.forEach(page -> touched.putIfAbsent(page, touch));
    }

    private Readers<P> file(Footprint footprint) {
        Readers<P> entry = new Readers<>(footprint);
        bytes += weigh(footprint);
        usesOfObjects
                .computeIfAbsent(footprint.objects(), unused -> new ObjectOpenHashSet<>(1))
                .add(entry);
        for (TableRead read : footprint.reads()) {
            SmallSet<Readers<P>> uses = usesOfRead.computeIfAbsent(read, unused -> new SmallSet<>());
            if (uses.isEmpty()) {
                tables.computeIfAbsent(read.table(), unused -> new TableIndex()).add(read);
            }
            uses.add(entry);
        }
        return entry;
    }

    private void unfile(Readers<P> entry) {
        readers.remove(entry.footprint);
        bytes -= weigh(entry.footprint);
        usesOfObjects.computeIfPresent(entry.footprint.objects(), (unused, uses) -> {
            uses.remove(entry);
            return uses.isEmpty() ? null : uses;
        });
        for (TableRead read : new HashSet<>(entry.footprint.reads())) {
            SmallSet<Readers<P>> uses = Objects.requireNonNull(usesOfRead.get(read));
            uses.remove(entry);
            if (uses.isEmpty()) {
                usesOfRead.remove(read);
                tables.computeIfPresent(read.table(), (unused, table) -> {
                    table.remove(read);
                    return table.isEmpty() ? null : table;
                });
            }
        }
    }

    /** An estimate of the memory that one footprint takes. */
    public static long weigh(Footprint footprint) {
        long weight = (long) BYTES_PER_FOOTPRINT + footprint.shape().length() + footprint.valueBytes();
        for (TableRead read : footprint.reads()) {
            weight += BYTES_PER_READ + BYTES_PER_KEY * mostEntries(read.anchor());
        }
        return weight;
    }

    private static long mostEntries(Anchor anchor) {
        if (anchor instanceof Anchor.AllOf all) {
            // A read is filed under its first part, and perhaps under one other.
            return mostEntries(all.parts().get(0))
                    + all.parts().stream()
                            .skip(1)
                            .mapToLong(PageIndex::mostEntries)
                            .max()
                            .orElse(0);
        }
        if (anchor instanceof Anchor.AnyOf any) {
            return any.parts().stream().mapToLong(PageIndex::mostEntries).sum();
        }
        return anchor instanceof Anchor.Keys keys ? keys.keys().size() : 1;
    }
}
