package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.value.Condition.Junction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the anchors of a condition, and guesses which of them is the most telling. */
public final class Anchors {
    private Anchors() {}

    /**
     * Every way to file a condition. Only an index can tell which is best, since only it sees how many reads share
     * a key.
     *
     * @param preferred columns known to tell rows apart, such as the primary key's
     */
    public static Anchor of(Condition condition, List<String> preferred) {
        if (condition instanceof Junction junction) {
            List<Anchor> parts =
                    junction.parts().stream().map(part -> of(part, preferred)).toList();
            return junction.all() ? allOf(parts, preferred) : anyOf(parts);
        }
        if (condition instanceof Condition.Nullness test && test.isNull()) {
            return new Anchor.IsNull(test.column());
        }
        List<Anchor> parts = new ArrayList<>(all(condition).values());
        if (condition instanceof Condition.Matching like && like.outcome()) {
            for (String piece : like.pattern().pieces(Anchor.Contains.MAX_LENGTH)) {
                parts.add(new Anchor.Contains(
                        like.axis().column(), piece, like.pattern().needsAscii()));
            }
        }
        return allOf(parts, preferred);
    }

    private static Anchor allOf(List<Anchor> given, List<String> preferred) {
        List<Anchor> parts = new ArrayList<>(given);
        parts.removeIf(Anchor.None.class::isInstance);
        if (parts.size() <= 1) {
            return parts.isEmpty() ? new Anchor.None() : parts.get(0);
        }
        parts.sort(Comparator.comparingInt(part -> -worth(part, preferred)));
        return new Anchor.AllOf(parts);
    }

    private static Anchor anyOf(List<Anchor> parts) {
        return parts.isEmpty() || parts.contains(new Anchor.None()) ? new Anchor.None() : new Anchor.AnyOf(parts);
    }

    /**
     * The keys or the range of one column that seem to admit the fewest rows.
     *
     * @param preferred columns known to tell rows apart, such as the primary key's
     */
    public static Anchor best(Condition condition, List<String> preferred) {
        Anchor best = new Anchor.None();
        for (Anchor anchor : all(condition).values()) {
            if (worth(anchor, preferred) > worth(best, preferred)) {
                best = anchor;
            }
        }
        return best;
    }

    /** Whether the condition confines a column to one key, which no probe could improve on. */
    public static boolean pins(Condition condition, ColumnAxis axis) {
        return all(condition).get(axis) instanceof Anchor.Keys keys
                && keys.keys().size() <= 1;
    }

    /** A guess at how few rows an anchor admits; 0 for all of them. */
    public static int worth(Anchor anchor, List<String> preferred) {
        if (anchor instanceof Anchor.Range range) {
            return range.low() != null && range.high() != null ? 3 : 2;
        }
        if (anchor instanceof Anchor.AllOf all) {
            return worth(all.parts().get(0), preferred);
        }
        if (anchor instanceof Anchor.AnyOf any) {
            return any.parts().stream()
                    .mapToInt(part -> worth(part, preferred))
                    .min()
                    .orElse(0);
        }
        if (!(anchor instanceof Anchor.Keys keys)) {
            // A piece of text too, since it admits every cell that cannot be searched.
            return 0;
        }
        String column = keys.axis().column();
        Domain.Kind kind = ((ColumnAxis) keys.axis()).domain().kind();
        if (kind == Domain.Kind.BOOLEAN || kind == Domain.Kind.ENUM) {
            return 1;
        }
        if (preferred.equals(List.of(column))) {
            return 7;
        }
        // A small number outside a column named like a key is most often a status or a kind.
        boolean keyLike =
                kind != Domain.Kind.NUMBER || column.toLowerCase(Locale.ROOT).endsWith("id");
        return keyLike || preferred.contains(column) ? (kind == Domain.Kind.TEXT ? 5 : 6) : 4;
    }

    private static Map<ColumnAxis, Anchor> all(Condition condition) {
        if (condition instanceof Condition.Among among && among.inside()) {
            return Map.of(among.axis(), new Anchor.Keys(among.axis(), among.keys()));
        }
        if (condition instanceof Condition.Within range) {
            boolean empty =
                    range.low() != null && range.high() != null && range.low().compareTo(range.high()) > 0;
            return Map.of(
                    range.axis(),
                    empty
                            ? new Anchor.Keys(range.axis(), Set.of())
                            : new Anchor.Range(range.axis(), range.low(), range.high()));
        }
        if (condition instanceof Condition.Matching like && like.outcome()) {
            return prefixRange(like.axis(), like.pattern().prefix());
        }
        Map<ColumnAxis, Anchor> found = new LinkedHashMap<>();
        if (condition instanceof Junction junction && junction.all()) {
            junction.parts()
                    .forEach(part -> all(part).forEach((axis, anchor) -> found.merge(axis, anchor, Anchors::tighter)));
        } else if (condition instanceof Junction junction && !junction.parts().isEmpty()) {
            List<Map<ColumnAxis, Anchor>> branches =
                    junction.parts().stream().map(Anchors::all).toList();
            for (ColumnAxis axis : branches.get(0).keySet()) {
                if (branches.stream().allMatch(branch -> branch.containsKey(axis))) {
                    found.put(
                            axis,
                            covering(
                                    axis,
                                    branches.stream()
                                            .map(branch -> branch.get(axis))
                                            .toList()));
                }
            }
        }
        return found;
    }

    private static Anchor tighter(Anchor a, Anchor b) {
        return a instanceof Anchor.Keys || b instanceof Anchor.None ? a : b;
    }

    private static Map<ColumnAxis, Anchor> prefixRange(ColumnAxis axis, String prefix) {
        char last = prefix.isEmpty() ? Character.MAX_VALUE : prefix.charAt(prefix.length() - 1);
        if (last + 1 >= Character.MIN_SURROGATE) {
            return Map.of();
        }
        String past = prefix.substring(0, prefix.length() - 1) + (char) (last + 1);
        return Map.of(axis, new Anchor.Range(axis, new Value.Characters(prefix), new Value.Characters(past)));
    }

    private static Anchor covering(ColumnAxis axis, List<Anchor> anchors) {
        Set<Anchor.Key> keys = new HashSet<>();
        boolean ranged = false;
        boolean openLow = false;
        boolean openHigh = false;
        for (Anchor anchor : anchors) {
            if (anchor instanceof Anchor.Keys some) {
                keys.addAll(some.keys());
            } else if (anchor instanceof Anchor.Range range) {
                ranged = true;
                openLow |= range.low() == null;
                openHigh |= range.high() == null;
                Stream.of(range.low(), range.high()).filter(Objects::nonNull).forEach(keys::add);
            } else {
                return anchor;
            }
        }
        if (!ranged) {
            return new Anchor.Keys(axis, Set.copyOf(keys));
        }
        return openLow && openHigh
                ? new Anchor.None()
                : new Anchor.Range(
                        axis, openLow ? null : Collections.min(keys), openHigh ? null : Collections.max(keys));
    }
}
