package dev.freshet.footprint;

import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.From;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Resolves a FROM clause and its joins. */
final class FromItems {
    private final Resolution resolution;
    private final Scope outer;

    FromItems(Resolution resolution, Scope outer) {
        this.resolution = resolution;
        this.outer = outer;
    }

    Rows resolve(List<From> items) {
        Rows rows = Rows.NONE;
        for (From item : items) {
            rows = rows.beside(item(item, rows));
        }
        return rows;
    }

    /** @param before the items to its left, which it sees if it is lateral */
    private Rows item(From item, Rows before) {
        return resolution.descend(() -> {
            if (item instanceof From.Table table) {
                return new Tables(resolution, outer).resolve(table);
            } else if (item instanceof From.Derived derived) {
                Scope scope = derived.lateral() ? outer.seeing(before) : outer;
                return named(resolution.queries().resolve(derived.query(), scope), derived.alias());
            } else if (item instanceof From.Functions functions) {
                Terms.use(resolution, outer.seeing(before), functions.calls());
                return named(Rows.opaque(List.of(Output.ANY)), functions.alias());
            } else if (item instanceof From.Renamed renamed) {
                return named(item(renamed.join(), before), renamed.alias());
            }
            return join((From.Join) item, before);
        });
    }

    private static Rows named(Rows rows, From.Alias alias) {
        return rows.named(null, alias.name(), alias.columns());
    }

    private Rows join(From.Join join, Rows before) {
        Rows left = item(join.left(), before);
        Rows right = item(join.right(), before.beside(left));
        Scope scope = outer.seeing(left.beside(right));
        List<String> shared = join.natural() ? sharedNames(left, right) : join.using();

        List<Formula> conditions = new ArrayList<>(List.of(Predicates.of(resolution, scope, join.on())));
        List<Output> merged = new ArrayList<>();
        for (String name : shared) {
            Term first = column(left, name);
            Term second = column(right, name);
            Formula equality = Predicates.equality(resolution, scope, first, second);
            conditions.add(equality);
            Term kept = !join.keepsRight() ? first : !join.keepsLeft() ? second : Term.OPAQUE;
            merged.add(new Output(
                    name, equality instanceof Formula.Equal && kept instanceof Var var ? var : null, Set.of(), false));
        }

        // A side whose unmatched rows are kept owes nothing to the join's condition.
        Formula on = Formula.of(true, conditions);
        if (!join.keepsLeft()) {
            left.restrict(on);
        }
        if (!join.keepsRight()) {
            right.restrict(on);
        }
        Rows rows = (join.keepsRight() ? left.optional() : left).beside(join.keepsLeft() ? right.optional() : right);
        List<Output> rest = rows.outputs().stream()
                .filter(output -> output.name() == null || !shared.contains(output.name()))
                .toList();
        rows = rows.showing(Rows.concat(merged, rest));
        return join.usingAlias() == null ? rows : rows.alsoNamed(new Scope.Range(null, join.usingAlias(), merged));
    }

    private static Term column(Rows side, String name) {
        Set<Var> reads = new HashSet<>();
        Term term = Scope.find(side.outputs(), name, reads);
        if (term == null) {
            // It is one of the unnamed columns, so the places of the others are no longer known.
            if (!Output.uncounted(side.outputs())) {
                throw new Refusal(SqlReason.UNKNOWN_NAME, name + " in USING");
            }
            Scope.readUnnamed(side.outputs(), reads);
        }
        reads.forEach(Var::use);
        return term == null ? Term.OPAQUE : term;
    }

    private static List<String> sharedNames(Rows left, Rows right) {
        List<String> shared = new ArrayList<>(names(left));
        shared.retainAll(names(right));
        return shared;
    }

    private static List<String> names(Rows side) {
        List<String> names = new ArrayList<>();
        for (Output output : side.outputs()) {
            if (output.name() == null) {
                throw new Refusal(SqlReason.UNKNOWN_NAME, "a column without a name in a NATURAL JOIN");
            }
            names.add(output.name());
        }
        return names;
    }
}
