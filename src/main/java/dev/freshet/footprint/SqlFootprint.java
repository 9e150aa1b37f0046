package dev.freshet.footprint;

import dev.freshet.footprint.Layout.Link;
import dev.freshet.footprint.value.Anchors;
import dev.freshet.footprint.value.ColumnAxis;
import dev.freshet.footprint.value.Condition;
import dev.freshet.footprint.value.ConditionWriter;
import dev.freshet.footprint.value.Weights;
import dev.freshet.row.Cell;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A layout with its values.
 *
 * <p>A probe reads the keys of one source's rows, under that source's own condition, so every change to its answer
 * touches that source's read. For this to last, the source is never narrowed afterwards: otherwise two sides could
 * each wait for the other, and a new pair of rows would touch neither. So the order counts, and where it is not plain,
 * the sources' rows are counted first: the one with the fewest goes first, since it costs least to leave it wide.
 */
final class SqlFootprint implements Footprint {
    static final int MAX_PROBES = 12;
    static final int MAX_PROBE_ROWS = 500;

    private static final BitSet NONE_PROBED = new BitSet(0);

    private final Layout layout;
    private final List<Condition> conditions;
    private final List<List<Gate>> gates;
    private final boolean readsClock;

    /** How many rows a source had under its present condition, where they were counted. It only orders the probes. */
    private final Map<Integer, Integer> counts;

    /** The sources that have been probed. Never changed. */
    private final BitSet probed;

    private final List<TableRead> reads;
    private final int hash;

    private SqlFootprint(
            Layout layout,
            List<Condition> given,
            List<List<Gate>> gates,
            boolean readsClock,
            BitSet probed,
            Map<Integer, Integer> counts) {
        this.layout = layout;
        this.gates = gates;
        this.counts = Map.copyOf(counts);
        this.conditions = withoutOrphans(layout, given, probed);
        this.readsClock = readsClock;
        this.probed = probed;
        Set<TableRead> distinct = new LinkedHashSet<>();
        for (int i = 0; i < conditions.size(); i++) {
            if (!conditions.get(i).equals(Condition.NEVER)) {
                for (Layout.Holder holder : layout.sources().get(i).holders()) {
                    distinct.add(new RowRead(holder, conditions.get(i), gates.get(i)));
                }
            }
        }
        this.reads = List.copyOf(distinct);
        this.hash = Objects.hash(layout.shape(), conditions, gates, probed);
    }

    static Footprint of(Layout layout, List<Condition> conditions, List<List<Gate>> gates, boolean readsClock) {
        return new SqlFootprint(layout, conditions, gates, readsClock, NONE_PROBED, Map.of());
    }

    @Override
    public String shape() {
        return layout.shape();
    }

    @Override
    public List<TableRead> reads() {
        return reads;
    }

    @Override
    public Set<QualifiedName> objects() {
        return layout.objects();
    }

    @Override
    public boolean readsClock() {
        return readsClock;
    }

    @Override
    public long valueBytes() {
        long bytes = 0;
        for (int source = 0; source < conditions.size(); source++) {
            bytes += Weights.of(conditions.get(source));
            for (Gate gate : gates.get(source)) {
                bytes += Weights.of(gate.mayPass()) + Weights.of(gate.mayFail());
            }
        }
        return bytes;
    }

    @Override
    public Optional<KeyProbe> nextProbe() {
        if (probed.cardinality() >= MAX_PROBES) {
            return Optional.empty();
        }
        Map<Integer, List<Link>> byNear = new TreeMap<>();
        for (Link link : layout.links()) {
            Condition far = conditions.get(link.far());
            if (!probed.get(link.near())
                    && counts.getOrDefault(link.near(), 0) <= MAX_PROBE_ROWS
                    && !probed.get(link.far())
                    && !far.equals(Condition.NEVER)
                    && !Anchors.pins(far, link.farAxis())) {
                byNear.computeIfAbsent(link.near(), none -> new ArrayList<>()).add(link);
            }
        }
        Comparator<Integer> likeliest = Comparator.comparingInt(near -> -selectivity(near));
        List<Integer> candidates = byNear.keySet().stream().sorted(likeliest).toList();
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        int near = candidates.get(0);
        boolean onlyCounts = false;
        if (candidates.size() > 1 && !isLookedUpByKey(near)) {
            near = Collections.min(candidates, Comparator.comparingInt(each -> counts.getOrDefault(each, -1)));
            onlyCounts = !counts.containsKey(near);
        }
        return Optional.of(new Probe(this, near, Objects.requireNonNull(byNear.get(near)), onlyCounts));
    }

    private boolean isLookedUpByKey(int source) {
        List<String> key = layout.sources().get(source).primaryKey();
        return Anchors.best(conditions.get(source), key) instanceof Anchor.Keys keys
                && keys.keys().size() == 1
                && key.equals(List.of(keys.axis().column()));
    }

    private int selectivity(int source) {
        List<String> key = layout.sources().get(source).primaryKey();
        Condition condition = conditions.get(source);
        return condition.equals(Condition.ALWAYS) ? -1 : Anchors.worth(Anchors.best(condition, key), key);
    }

    /** A source that needs a partner from one without rows has no rows that matter either. */
    private static List<Condition> withoutOrphans(Layout layout, List<Condition> given, BitSet probed) {
        List<Condition> conditions = new ArrayList<>(given);
        boolean changed = conditions.contains(Condition.NEVER);
        while (changed) {
            changed = false;
            for (Link link : layout.links()) {
                if (!probed.get(link.far())
                        && conditions.get(link.near()).equals(Condition.NEVER)
                        && !conditions.get(link.far()).equals(Condition.NEVER)) {
                    conditions.set(link.far(), Condition.NEVER);
                    changed = true;
                }
            }
        }
        return List.copyOf(conditions);
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof SqlFootprint other
                && hash == other.hash
                && readsClock == other.readsClock
                && probed.equals(other.probed)
                && conditions.equals(other.conditions)
                && gates.equals(other.gates)
                && Objects.equals(layout, other.layout);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return reads.stream()
                .map(read -> read.table() + ": " + read.describe(false))
                .collect(Collectors.joining("; "));
    }

    private record Probe(SqlFootprint wide, int near, List<Link> links, boolean onlyCounts) implements KeyProbe {
        @Override
        public String sql() {
            return "select " + columns().stream().map(QualifiedName::quote).collect(Collectors.joining(", "))
                    + " from " + wide.layout.sources().get(near).from()
                    + " where " + ConditionWriter.SQL.write(wide.conditions.get(near))
                    + " limit " + (MAX_PROBE_ROWS + 1);
        }

        @Override
        public Footprint narrowed(List<List<Cell>> rows) {
            if (onlyCounts || rows.size() > MAX_PROBE_ROWS) {
                return counted(rows.size());
            }
            List<Condition> conditions = new ArrayList<>(wide.conditions);
            for (Link link : links) {
                Condition keys = keys(rows, columns().indexOf(link.nearColumn()), link.farAxis());
                conditions.set(link.far(), Condition.of(true, List.of(keys, conditions.get(link.far()))));
            }
            return with(conditions);
        }

        @Override
        public Footprint abandoned() {
            return counted(Integer.MAX_VALUE);
        }

        private static Condition keys(List<List<Cell>> rows, int column, ColumnAxis axis) {
            Set<Anchor.Key> keys = new HashSet<>();
            for (List<Cell> row : rows) {
                Cell cell = row.get(column);
                Anchor.Key key = cell instanceof Cell.Text known ? axis.keyOf(known.text()) : null;
                if (key != null) {
                    keys.add(key);
                } else if (!Cell.NULL.equals(cell)) {
                    return Condition.ALWAYS;
                }
            }
            return new Condition.Among(axis, keys, true);
        }

        private List<String> columns() {
            return links.stream().map(Link::nearColumn).distinct().toList();
        }

        private Footprint counted(int rows) {
            Map<Integer, Integer> counts = new HashMap<>(wide.counts);
            counts.put(near, rows);
            return new SqlFootprint(wide.layout, wide.conditions, wide.gates, wide.readsClock, wide.probed, counts);
        }

        private Footprint with(List<Condition> conditions) {
            BitSet probed = (BitSet) wide.probed.clone();
            probed.set(near);
            Map<Integer, Integer> counts = new HashMap<>(wide.counts);
            counts.keySet().removeIf(source -> !conditions.get(source).equals(wide.conditions.get(source)));
            return new SqlFootprint(wide.layout, conditions, wide.gates, wide.readsClock, probed, counts);
        }
    }
}
