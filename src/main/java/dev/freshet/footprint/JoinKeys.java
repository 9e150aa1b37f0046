package dev.freshet.footprint;

import dev.freshet.footprint.Term.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Carries tests across equalities. If a row matters only together with a partner that has the same key, then whatever
 * is asked of the partner's key is asked of its own, and so on through the partner's partners. The reverse need not
 * hold: the kept side of an outer join asks nothing of the other.
 */
final class JoinKeys {
    private final Resolution resolution;
    private final Map<Scan, Formula> guards = new HashMap<>();
    private final Map<Scan, Map<Var, Set<Var>>> equalities = new HashMap<>();

    JoinKeys(Resolution resolution) {
        this.resolution = resolution;
    }

    /** All that is asked of a scan's own columns. */
    Formula condition(Scan scan) {
        List<Formula> parts = new ArrayList<>(List.of(guards(scan).rename(var -> var.scan() == scan ? var : null)));
        for (Var own : ownKeys(scan)) {
            walk(own, (context, equal) -> {
                if (context != scan || !equal.equals(own)) {
                    parts.add(guards(context).rename(var -> var.equals(equal) ? own : null));
                }
            });
        }
        return Formula.of(
                true,
                parts.stream()
                        .flatMap(part -> part.conjuncts().stream())
                        .distinct()
                        .toList());
    }

    /** For each key of a scan, the columns that it must be equal to. */
    Map<Var, Set<Var>> partners(Scan scan) {
        Map<Var, Set<Var>> partners = new LinkedHashMap<>();
        for (Var own : ownKeys(scan)) {
            Set<Var> equals = new LinkedHashSet<>();
            walk(own, (context, equal) -> equals.add(equal));
            partners.put(own, equals);
        }
        return partners;
    }

    private List<Var> ownKeys(Scan scan) {
        return equalities(scan).keySet().stream()
                .filter(var -> var.scan() == scan)
                .toList();
    }

    /** Visits each column that must equal the given one, with each scan whose guards may speak of it. */
    private void walk(Var start, BiConsumer<Scan, Var> visitor) {
        record Place(Scan context, Var var) {}
        Set<Place> seen = new HashSet<>();
        Deque<Place> waiting = new ArrayDeque<>(List.of(new Place(start.scan(), start)));
        while (!waiting.isEmpty()) {
            Place place = waiting.remove();
            if (seen.add(place)) {
                resolution.spend(guards(place.context).conjuncts().size());
                visitor.accept(place.context, place.var);
                waiting.add(new Place(place.var.scan(), place.var));
                equalities(place.context)
                        .getOrDefault(place.var, Set.of())
                        .forEach(next -> waiting.add(new Place(place.context, next)));
            }
        }
    }

    private Formula guards(Scan scan) {
        return guards.computeIfAbsent(scan, each -> Formula.of(true, each.guards));
    }

    private Map<Var, Set<Var>> equalities(Scan scan) {
        return equalities.computeIfAbsent(scan, each -> {
            Map<Var, Set<Var>> neighbours = new LinkedHashMap<>();
            for (Formula part : guards(each).conjuncts()) {
                if (part instanceof Formula.Equal equal) {
                    neighbours
                            .computeIfAbsent(equal.left(), none -> new LinkedHashSet<>())
                            .add(equal.right());
                    neighbours
                            .computeIfAbsent(equal.right(), none -> new LinkedHashSet<>())
                            .add(equal.left());
                }
            }
            return neighbours;
        });
    }
}
