package dev.freshet.footprint.syntax;

import dev.freshet.footprint.syntax.From.Alias;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses the items of a FROM clause. */
final class FromParser {
    private static final Set<String> JOINS = Cursor.words("join inner cross natural left right full");

    private final Cursor in;
    private final ExpressionParser expressions;
    private final Supplier<Select> query;

    FromParser(Cursor in, ExpressionParser expressions, Supplier<Select> query) {
        this.in = in;
        this.expressions = expressions;
        this.query = query;
    }

    From item() {
        return in.nested(() -> {
            From item = primary();
            while (in.atAny(JOINS)) {
                in.deepen();
                item = join(item);
            }
            return item;
        });
    }

    /** A table's name without an alias. */
    From.Table table() {
        boolean only = in.take("only");
        List<String> name = only && in.at("(") ? in.bracketed(in::qualifiedName) : in.qualifiedName();
        in.take("*");
        return new From.Table(name, only, false, Alias.NONE);
    }

    List<String> names() {
        return in.bracketed(() -> in.commaSeparated(in::name));
    }

    private From join(From left) {
        boolean natural = in.take("natural");
        boolean cross = in.take("cross");
        boolean keepsLeft = in.at("left") || in.at("full");
        boolean keepsRight = in.at("right") || in.at("full");
        in.takeAny("left", "right", "full", "inner");
        in.take("outer");
        in.expect("join");
        if (natural || cross) {
            return new From.Join(left, primary(), keepsLeft, keepsRight, natural, List.of(), null, null);
        }
        From right = item();
        if (in.take("using")) {
            List<String> using = names();
            return new From.Join(
                    left, right, keepsLeft, keepsRight, false, using, in.take("as") ? in.name() : null, null);
        }
        in.expect("on");
        return new From.Join(left, right, keepsLeft, keepsRight, false, List.of(), null, expressions.expression());
    }

    private From primary() {
        boolean lateral = in.take("lateral");
        if (in.atBracketedQuery()) {
            return new From.Derived(in.bracketed(query), lateral, alias(new ArrayList<>()));
        }
        if (in.at("(")) {
            From join = in.bracketed(this::item);
            Alias alias = alias(new ArrayList<>());
            return alias.name() == null ? join : new From.Renamed(join, alias);
        }
        if (in.take("rows", "from")) {
            return functions(in.bracketed(expressions::list), null);
        }
        int start = in.position();
        if (!in.at("only") && !in.atName()) {
            return functions(
                    List.of(expressions.primary()),
                    in.peek(start - in.position()).value());
        }
        From.Table table = table();
        if (in.at("(")) {
            in.rewind(start);
            return functions(
                    List.of(expressions.primary()),
                    table.name().get(table.name().size() - 1));
        }
        Alias alias = alias(new ArrayList<>());
        boolean sampled = in.take("tablesample");
        if (sampled) {
            expressions.primary();
            if (in.take("repeatable")) {
                expressions.primary();
            }
        }
        return new From.Table(table.name(), table.only(), sampled, alias);
    }

    private From functions(List<Expr> calls, @Nullable String name) {
        in.take("with", "ordinality");
        List<Expr> parts = new ArrayList<>(calls);
        Alias alias = alias(parts);
        return new From.Functions(parts, alias.name() == null ? new Alias(name, alias.columns()) : alias);
    }

    /**
     * Reads an alias, if there is one.
     *
     * @param types gets a cast for each type in a function's column list
     */
    private Alias alias(List<Expr> types) {
        if (!in.take("as") && !in.atName()) {
            return Alias.NONE;
        }
        String name = in.at("(") ? null : in.name();
        List<String> columns = new ArrayList<>();
        if (in.take("(")) {
            do {
                columns.add(in.name());
                if (!in.at(",") && !in.at(")")) {
                    types.add(expressions.castOf(new Expr.Keyword(null)));
                }
            } while (in.take(","));
            in.expect(")");
        }
        return new Alias(name, columns);
    }
}
