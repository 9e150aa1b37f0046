package dev.freshet.footprint;

import dev.freshet.catalog.Relation;
import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.syntax.Select;
import dev.freshet.footprint.value.ColumnAxis;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * A statement shape resolved against a catalog, ready to be given values.
 *
 * @param conditions for each of the layout's sources, a formula about its own columns alone
 * @param gates for each of them, the tests of the columns that are used in no other way
 * @param constant whether it depends on nothing, unless one of its values reads the clock
 */
record Plan(
        Layout layout,
        List<Formula> conditions,
        List<List<Gate.Unbound>> gates,
        boolean readsClock,
        Set<Expr> texts,
        boolean constant) {
    /** The commonest case, which footprints share. */
    private static final List<List<Gate>> ONE_WITHOUT_GATES = List.of(List.of());

    static Plan of(Select statement, String shape, Session session, Definitions definitions) {
        Resolution resolution = new Resolution(definitions, session);
        Names names = resolution.names;
        resolution
                .queries()
                .resolve(statement, Scope.root(new Scope.Origin(names, null)))
                .useAll();
        if (session.customised()) {
            // Even "= NULL" may mean something else, so no condition is believed.
            resolution.scans.forEach(scan -> scan.guards.clear());
        }

        resolution.scans.forEach(scan -> settleGates(scan, !session.customised()));

        List<Scan> scans = resolution.scans.stream()
                .filter(scan -> !scan.holders.isEmpty())
                .toList();
        List<Formula> conditions = new ArrayList<>();
        Set<Layout.Link> links = new LinkedHashSet<>();
        JoinKeys keys = new JoinKeys(resolution);
        for (Scan scan : scans) {
            conditions.add(keys.condition(scan));
            keys.partners(scan).forEach((own, partners) -> {
                ColumnAxis axis = new ColumnAxis(own.column().name(), Objects.requireNonNull(own.domain()));
                for (Var partner : partners) {
                    if (partner.scan() != scan && scans.contains(partner.scan())) {
                        links.add(new Layout.Link(
                                scans.indexOf(partner.scan()), partner.column().name(), scans.indexOf(scan), axis));
                    }
                }
            });
        }
        resolution.scans.forEach(scan -> checkColumns(scan, names));

        Layout layout = new Layout(
                shape,
                Set.copyOf(resolution.objects),
                scans.stream().map(Plan::source).toList(),
                List.copyOf(links));
        boolean pathKnown = session.role() != null && session.searchPath() != null;
        boolean constant =
                !resolution.usesDefinitions && !(pathKnown && resolution.objects.contains(Names.ANY_DEFINITION));
        return new Plan(
                layout,
                conditions,
                scans.stream().map(scan -> List.copyOf(scan.gates)).toList(),
                resolution.readsClock,
                Set.copyOf(resolution.texts),
                constant);
    }

    Analysis bind(Bindings bindings) {
        boolean clock = readsClock || bindings.readClock(texts);
        if (constant && !clock) {
            return new Analysis.Inert();
        }
        return new Analysis.Tracked(SqlFootprint.of(
                layout,
                conditions.stream().map(formula -> formula.bind(bindings)).toList(),
                boundGates(bindings),
                clock));
    }

    private List<List<Gate>> boundGates(Bindings bindings) {
        if (gates.size() == 1 && gates.get(0).isEmpty()) {
            return ONE_WITHOUT_GATES;
        }
        return gates.stream()
                .map(some -> List.copyOf(
                        some.stream().map(gate -> gate.bind(bindings)).toList()))
                .toList();
    }

    /** Keeps the gates of the columns whose values matter in no other way, and counts all of them as used. */
    private static void settleGates(Scan scan, boolean believed) {
        Set<String> valued = new HashSet<>(scan.used);
        for (Gate.Unbound gate : scan.gates) {
            scan.used.add(gate.column());
            if (!believed || gate.mayPass().equals(Formula.always())) {
                valued.add(gate.column());
            }
        }
        for (Relation holder : scan.holders) {
            // A key hardly ever changes, so its gates would only take up room.
            valued.addAll(holder.primaryKey());
            for (Relation.Column column : holder.columns()) {
                if (column.generatedFrom() != null && scan.used.contains(column.name())) {
                    valued.add(column.name());
                    valued.addAll(column.generatedFrom());
                }
            }
        }
        scan.gates.removeIf(gate -> valued.contains(gate.column()));
    }

    private static void checkColumns(Scan scan, Names names) {
        Relation relation = Objects.requireNonNull(scan.relation);
        for (Relation.Column column : relation.columns()) {
            if (scan.used.contains(column.name())) {
                if (BuiltIns.isSystem(relation.name()) && BuiltIns.STATISTICS.contains(column.name())) {
                    throw new Refusal(SqlReason.SERVER_STATE, relation.name() + "." + column.name());
                }
                names.dependOnType(column.type());
            }
        }
    }

    private static Layout.Source source(Scan scan) {
        Relation relation = Objects.requireNonNull(scan.relation);
        List<Layout.Holder> holders = new ArrayList<>();
        for (Relation holder : scan.holders) {
            Set<String> columns = new LinkedHashSet<>();
            for (Relation.Column column : holder.columns()) {
                if (scan.used.contains(column.name())) {
                    // A generated column's value may never arrive; it changes only with its inputs.
                    columns.addAll(
                            column.generatedFrom() == null
                                    ? List.of(column.name())
                                    : new TreeSet<>(column.generatedFrom()));
                }
            }
            holders.add(new Layout.Holder(holder.name(), List.copyOf(columns), holder.primaryKey()));
        }
        return new Layout.Source((scan.only ? "only " : "") + relation.name().sql(), relation.primaryKey(), holders);
    }
}
