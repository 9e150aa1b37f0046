package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.value.Condition.Among;
import dev.freshet.footprint.value.Condition.Junction;
import dev.freshet.footprint.value.Condition.Within;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Flattens a junction, and merges its tests of one column. */
final class Simplifier {
    private Simplifier() {}

    static Condition junction(boolean all, List<Condition> given) {
        Set<Condition> parts = new LinkedHashSet<>();
        Map<ColumnAxis, Set<Anchor.Key>> inside = new LinkedHashMap<>();
        Map<ColumnAxis, Set<Anchor.Key>> outside = new LinkedHashMap<>();
        Map<ColumnAxis, Within> ranges = new LinkedHashMap<>();
        for (Condition each : given) {
            for (Condition part :
                    each instanceof Junction inner && inner.all() == all ? inner.parts() : List.of(each)) {
                if (part instanceof Junction deciding && deciding.parts().isEmpty()) {
                    return part;
                } else if (part instanceof Among among) {
                    merge(among.inside() ? inside : outside, among, among.inside() == all);
                } else if (all && part instanceof Within range) {
                    ranges.merge(range.axis(), range, Simplifier::overlap);
                } else {
                    parts.add(part);
                }
            }
        }
        if (inside.containsValue(Set.of())) {
            return Condition.NEVER;
        }
        List<Condition> merged = new ArrayList<>();
        inside.forEach((axis, keys) -> merged.add(new Among(axis, Set.copyOf(keys), true)));
        merged.addAll(ranges.values());
        outside.forEach((axis, keys) -> merged.add(
                keys.isEmpty()
                        ? new Condition.Nullness(axis.column(), false)
                        : new Among(axis, Set.copyOf(keys), false)));
        merged.addAll(parts);
        return merged.size() == 1 ? merged.get(0) : new Junction(all, List.copyOf(merged));
    }

    private static void merge(Map<ColumnAxis, Set<Anchor.Key>> sets, Among among, boolean intersect) {
        Set<Anchor.Key> keys = sets.get(among.axis());
        if (keys == null) {
            sets.put(among.axis(), new HashSet<>(among.keys()));
        } else if (intersect) {
            keys.retainAll(among.keys());
        } else {
            keys.addAll(among.keys());
        }
    }

    private static Within overlap(Within a, Within b) {
        Within low = b.low() == null || (a.low() != null && a.low().compareTo(b.low()) >= 0) ? a : b;
        Within high = b.high() == null || (a.high() != null && a.high().compareTo(b.high()) <= 0) ? a : b;
        return new Within(a.axis(), low.low(), low.withLow(), high.high(), high.withHigh());
    }
}
