package dev.freshet.footprint;

import dev.freshet.catalog.Relation;
import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.syntax.Select;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Resolves queries and writes into the rows that they yield. */
final class Queries {
    private final Resolution resolution;

    Queries(Resolution resolution) {
        this.resolution = resolution;
    }

    Rows resolve(Select query, Scope scope) {
        return resolve(query, scope, List.of());
    }

    /** @param order the ORDER BY around it, which sees the names inside */
    private Rows resolve(Select query, Scope scope, List<Expr> order) {
        return resolution.descend(() -> {
            if (query instanceof Select.Block block) {
                return block(block, scope, order);
            } else if (query instanceof Select.With with) {
                return resolve(with.body(), withCommons(with, scope), order);
            } else if (query instanceof Select.Ordered ordered) {
                return ordered(ordered, scope, order);
            }
            Rows rows = query instanceof Select.Combined combined
                    ? combined(combined, scope)
                    : query instanceof Select.Values values
                            ? values(values, scope)
                            : write((Select.Write) query, scope);
            if (!order.isEmpty()) {
                rows.useAll();
                Terms.use(resolution, scope.seeing(rows), order);
            }
            return rows;
        });
    }

    private Scope withCommons(Select.With with, Scope outer) {
        Map<String, CommonTable> all = new HashMap<>();
        Scope inner = new Scope(outer, outer.origin(), Rows.NONE, all);
        for (Select.Common common : with.tables()) {
            Scope visible = with.recursive() ? inner : new Scope(outer, outer.origin(), Rows.NONE, Map.copyOf(all));
            all.put(common.name(), new CommonTable(common, visible));
        }
        return inner;
    }

    private Rows ordered(Select.Ordered ordered, Scope scope, List<Expr> order) {
        if (ordered.skipsLocked()) {
            throw new Refusal(SqlReason.VOLATILE_SQL, "SKIP LOCKED");
        }
        Terms.use(resolution, scope, ordered.limits());
        Rows rows = resolve(ordered.body(), scope, Rows.concat(ordered.order(), order));
        return ordered.limits().isEmpty() ? rows : rows.sealed();
    }

    private Rows block(Select.Block block, Scope outer, List<Expr> order) {
        Rows from = new FromItems(resolution, outer).resolve(block.from());
        Scope scope = outer.seeing(from);
        int aggregates = resolution.aggregates;
        Formula where = Predicates.of(resolution, scope, block.where());
        from.restrict(where);

        int windows = resolution.windows;
        List<Output> outputs = outputs(block.items(), scope);
        Select.Grouping grouping = block.grouping();
        Formula having = Predicates.of(resolution, scope, grouping.having());
        if (!grouping.sets()) {
            // Outside an aggregate it can test only what a whole group shares.
            from.restrict(having);
        }
        Terms.use(resolution, scope, block.windows());
        grouping.keys().forEach(key -> useKey(key, outputs, scope, true));
        Rows.concat(block.distinctOn(), order).forEach(key -> useKey(key, outputs, scope, false));
        if (block.distinct()) {
            outputs.forEach(Output::use);
        }

        boolean rowFromNothing = resolution.aggregates > aggregates || grouping.sets() || grouping.having() != null;
        boolean rowsInteract = resolution.windows > windows
                || grouping.sets()
                || !block.distinctOn().isEmpty();
        Rows rows =
                new Rows(outputs, List.of(), from.scans(), from.filters(), rowFromNothing ? Formula.always() : where);
        return rowsInteract ? rows.sealed() : rows;
    }

    private List<Output> outputs(List<Select.Item> items, Scope scope) {
        List<Output> outputs = new ArrayList<>();
        for (Select.Item item : items) {
            Terms terms = new Terms(resolution, scope);
            if (item.value() instanceof Expr.Star star) {
                outputs.addAll(terms.star(star));
                continue;
            }
            int setReturners = resolution.setReturners;
            Term term = terms.term(item.value());
            if (resolution.setReturners > setReturners) {
                // It decides how many rows there are, even if nobody looks at it.
                terms.reads().forEach(Var::use);
            }
            String name = item.alias() == null && item.value() instanceof Expr.Name written
                    ? written.parts().get(written.parts().size() - 1)
                    : item.alias();
            boolean several = item.value() instanceof Expr.Field field && field.name() == null;
            outputs.add(
                    new Output(several ? null : name, term instanceof Var var ? var : null, terms.reads(), several));
        }
        // An outer query's column is a constant here, and an outer join may turn it into null.
        outputs.replaceAll(output -> output.var() == null
                        || scope.rows().scans().contains(output.var().scan())
                ? output
                : output.blurred());
        return outputs;
    }

    /** A key of GROUP BY, ORDER BY or DISTINCT ON, which may name an output or give its number. */
    private void useKey(Expr key, List<Output> outputs, Scope scope, boolean inputsFirst) {
        if (key instanceof Expr.Literal) {
            outputs.forEach(Output::use);
            return;
        }
        if (key instanceof Expr.Name name && name.parts().size() == 1) {
            Set<Var> reads = new HashSet<>();
            String bare = name.parts().get(0);
            boolean isOutput = Scope.find(outputs, bare, reads) != null;
            boolean mayBeOutput = isOutput || Scope.readUnnamed(outputs, reads);
            boolean mayBeInput = (!isOutput || inputsFirst)
                    && (scope.column(bare, reads) != null
                            || scope.range(name.parts()) != null
                            || Terms.isSystemColumn(bare));
            reads.forEach(Var::use);
            if (mayBeOutput && !mayBeInput) {
                return;
            }
        }
        Terms.use(resolution, scope, List.of(key));
    }

    private Rows values(Select.Values values, Scope scope) {
        Terms.use(resolution, scope, values.cells());
        if (values.cells().stream().anyMatch(cell -> cell instanceof Expr.Star || cell instanceof Expr.Field)) {
            return Rows.opaque(List.of(Output.ANY));
        }
        return Rows.opaque(IntStream.rangeClosed(1, values.width())
                .mapToObj(n -> Output.opaque("column" + n))
                .toList());
    }

    /** A condition on the result of any set operation holds for the rows of each arm that matter to it. */
    private Rows combined(Select.Combined combined, Scope scope) {
        Rows left = resolve(combined.left(), scope);
        Rows right = resolve(combined.right(), scope);
        boolean aligned = left.outputs().size() == right.outputs().size()
                && !Output.uncounted(left.outputs())
                && !Output.uncounted(right.outputs());
        if (combined.comparesRows() || !aligned) {
            left.useAll();
            right.useAll();
        }
        if (!aligned) {
            return Rows.opaque(left.outputs().stream().map(Output::blurred).toList());
        }
        Scan union = new Scan(null, List.of(), false);
        List<Output> outputs = new ArrayList<>();
        Map<Var, Var> inLeft = new HashMap<>();
        Map<Var, Var> inRight = new HashMap<>();
        for (int i = 0; i < left.outputs().size(); i++) {
            Output first = left.outputs().get(i);
            Output second = right.outputs().get(i);
            Var var = null;
            if (first.var() != null && second.var() != null && alike(first.var(), second.var())) {
                Relation.Column like = first.var().column();
                Relation.Column column =
                        new Relation.Column("column" + i, like.type(), -1, false, like.collation(), null);
                var = new Var(union, column, first.var().type(), first.var().domain());
                inLeft.put(var, first.var());
                inRight.put(var, second.var());
            }
            Set<Var> inputs = new HashSet<>(first.inputs());
            inputs.addAll(second.inputs());
            outputs.add(new Output(first.name(), var, inputs, false));
        }
        Consumer<Formula> filter = formula -> {
            left.restrict(formula.rename(var -> inLeft.getOrDefault(var, var)));
            right.restrict(formula.rename(var -> inRight.getOrDefault(var, var)));
        };
        return new Rows(outputs, List.of(), Set.of(union), List.of(filter), Formula.always());
    }

    private static boolean alike(Var a, Var b) {
        return a.domain() != null
                && a.domain().equals(b.domain())
                && a.column().collation() == b.column().collation();
    }

    /** Any row of the target can matter, through a conflict or a constraint. */
    private Rows write(Select.Write write, Scope outer) {
        Relation relation = outer.names().relation(write.target().name());
        if (relation.kind() == Relation.Kind.VIEW) {
            throw new Refusal(SqlReason.OPAQUE_STATEMENT, "a write to the view " + relation.name());
        }
        Rows target = new Tables(resolution, outer).stored(relation, write.target());
        target.useAll();
        if (write.source() != null) {
            resolve(write.source(), outer).useAll();
        }
        List<Output> blurred = target.outputs().stream().map(Output::blurred).toList();
        String alias = write.target().alias().name();
        Rows visible = Rows.opaque(blurred)
                .named(relation.name().schema(), alias == null ? relation.name().name() : alias, List.of())
                .beside(new FromItems(resolution, outer).resolve(write.from()))
                .alsoNamed(new Scope.Range(null, "excluded", blurred));
        Terms.use(resolution, outer.seeing(visible), write.expressions());
        Rows rows = Rows.opaque(outputs(write.returning(), outer.seeing(visible)).stream()
                .map(Output::blurred)
                .toList());
        rows.useAll();
        return rows;
    }
}
