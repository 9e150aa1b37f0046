package dev.freshet.footprint.syntax;

import dev.freshet.footprint.syntax.From.Alias;
import dev.freshet.footprint.syntax.Select.Grouping;
import dev.freshet.footprint.syntax.Select.Item;
import dev.freshet.lexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses queries and writes. It consumes every token or throws a {@link SyntaxException}, so nothing is overlooked. */
public final class Parser {
    /** How deep brackets, subqueries, joins and chains of operators may nest. */
    public static final int MAX_DEPTH = 200;

    private static final Set<String> AFTER_ITEMS = Cursor.words(
            ") ; from where group having window union intersect except order limit offset fetch for on returning");

    private final Cursor in;
    private final ExpressionParser expressions;
    private final FromParser from;

    private Parser(List<Token> tokens) {
        in = new Cursor(tokens);
        expressions = new ExpressionParser(in, this::query);
        from = new FromParser(in, expressions, this::query);
    }

    public static Select statement(List<Token> tokens) {
        Parser parser = new Parser(tokens);
        return parser.finish(parser.query());
    }

    public static Expr expression(List<Token> tokens) {
        Parser parser = new Parser(tokens);
        return parser.finish(parser.expressions.expression());
    }

    /** The statements of a function written in SQL. */
    public static List<Select> functionBody(List<Token> tokens) {
        Parser parser = new Parser(tokens);
        Cursor in = parser.in;
        boolean atomic = in.take("begin", "atomic");
        List<Select> statements = new ArrayList<>();
        while (!in.atEnd() && !(atomic && in.take("end"))) {
            statements.add(
                    in.take("return")
                            ? new Select.Values(List.of(parser.expressions.expression()), 1)
                            : parser.query());
            if (!in.atEnd()) {
                in.expect(";");
            }
        }
        return parser.finish(statements);
    }

    private <T> T finish(T result) {
        in.take(";");
        if (!in.atEnd()) {
            throw in.unexpected();
        }
        return result;
    }

    private Select query() {
        return in.nested(() -> {
            if (!in.take("with")) {
                return body();
            }
            boolean recursive = in.take("recursive");
            return new Select.With(recursive, in.commaSeparated(this::common), body());
        });
    }

    private Select.Common common() {
        String name = in.name();
        List<String> columns = in.at("(") ? from.names() : List.of();
        in.expect("as");
        in.take("not");
        in.take("materialized");
        return new Select.Common(name, columns, in.bracketed(this::query));
    }

    private Select body() {
        if (in.at("insert") || in.at("update") || in.at("delete")) {
            return write();
        }
        Select body = operand();
        while (in.at("union") || in.at("intersect") || in.at("except")) {
            in.deepen();
            boolean unionAll = in.at("union", "all");
            in.next();
            in.takeAny("all", "distinct");
            Select right = operand();
            // INTERSECT binds tighter, and compares the rows of both its sides.
            while (in.take("intersect")) {
                in.deepen();
                in.takeAny("all", "distinct");
                right = new Select.Combined(right, operand(), true);
            }
            body = new Select.Combined(body, right, !unionAll);
        }
        return ordered(body);
    }

    private Select ordered(Select body) {
        int start = in.position();
        List<Expr> order = expressions.orderBy();
        List<Expr> limits = new ArrayList<>();
        boolean skipsLocked = false;
        while (true) {
            if (in.take("limit")) {
                if (!in.take("all")) {
                    limits.add(expressions.expression());
                }
            } else if (in.take("offset")) {
                limits.add(expressions.expression());
                in.takeAny("row", "rows");
            } else if (in.take("fetch", "first") || in.take("fetch", "next")) {
                limits.add(in.at("row") || in.at("rows") ? new Expr.Keyword(null) : expressions.expression());
                in.takeAny("row", "rows");
                if (!in.take("with", "ties")) {
                    in.expect("only");
                }
            } else if (in.take("for")) {
                skipsLocked |= lockSkips();
            } else {
                return in.position() == start ? body : new Select.Ordered(body, order, limits, skipsLocked);
            }
        }
    }

    private boolean lockSkips() {
        if (!in.takeAny("update", "share") && !in.take("no", "key", "update") && !in.take("key", "share")) {
            in.expect("read", "only");
        }
        if (in.take("of")) {
            in.commaSeparated(in::qualifiedName);
        }
        in.take("nowait");
        return in.take("skip", "locked");
    }

    private Select operand() {
        if (in.at("(")) {
            return in.bracketed(this::query);
        }
        if (in.take("values")) {
            List<List<Expr>> rows = in.commaSeparated(() -> in.bracketed(expressions::list));
            return new Select.Values(
                    rows.stream().flatMap(List::stream).toList(), rows.get(0).size());
        }
        if (in.take("table")) {
            List<Item> all = List.of(new Item(new Expr.Star(List.of()), null));
            return new Select.Block(false, List.of(), all, List.of(from.table()), null, Grouping.NONE, List.of());
        }
        in.expect("select");
        List<Expr> distinctOn = in.take("distinct", "on") ? in.bracketed(expressions::list) : List.of();
        boolean distinct = in.take("distinct");
        in.take("all");
        List<Item> items = in.atEnd() || in.atAny(AFTER_ITEMS) ? List.of() : in.commaSeparated(this::item);
        List<From> tables = in.take("from") ? in.commaSeparated(from::item) : List.of();
        Expr where = in.take("where") ? expressions.expression() : null;
        return new Select.Block(distinct, distinctOn, items, tables, where, grouping(), windows());
    }

    private Item item() {
        if (in.take("*")) {
            return new Item(new Expr.Star(List.of()), null);
        }
        Expr value = expressions.expression();
        return new Item(value, in.take("as") ? in.label() : in.atName() ? in.name() : null);
    }

    private Grouping grouping() {
        List<Expr> keys = new ArrayList<>();
        boolean sets = false;
        if (in.take("group", "by")) {
            in.takeAny("all", "distinct");
            sets = groupingKeys(keys);
        }
        return new Grouping(keys, sets, in.take("having") ? expressions.expression() : null);
    }

    private boolean groupingKeys(List<Expr> keys) {
        boolean sets = false;
        do {
            if (in.take("(", ")")) {
                sets = true;
            } else if (in.take("rollup", "(") || in.take("cube", "(") || in.take("grouping", "sets", "(")) {
                sets = true;
                groupingKeys(keys);
                in.expect(")");
            } else {
                Expr key = expressions.expression();
                keys.addAll(key instanceof Expr.RowOf row ? row.fields() : List.of(key));
            }
        } while (in.take(","));
        return sets;
    }

    private List<Expr> windows() {
        List<Expr> parts = new ArrayList<>();
        if (in.take("window")) {
            do {
                in.name();
                in.expect("as");
                parts.addAll(expressions.window());
            } while (in.take(","));
        }
        return parts;
    }

    private Select write() {
        boolean insert = in.take("insert", "into");
        if (!insert && !in.take("update")) {
            in.expect("delete", "from");
        }
        List<String> table = from.table().name();
        String alias = in.take("as") || (!insert && !in.at("set") && in.atName()) ? in.name() : null;
        List<Expr> parts = new ArrayList<>();
        Select source = insert ? inserted(parts) : null;
        if (in.take("set")) {
            assignments(parts);
        }
        List<From> others = in.takeAny("from", "using") ? in.commaSeparated(from::item) : List.of();
        if (in.take("where")) {
            parts.add(expressions.expression());
        }
        List<Item> returning = in.take("returning") ? in.commaSeparated(this::item) : List.of();
        return new Select.Write(
                new From.Table(table, false, false, new Alias(alias, List.of())), source, others, parts, returning);
    }

    private @Nullable Select inserted(List<Expr> parts) {
        if (in.at("(") && !in.atBracketedQuery()) {
            from.names();
        }
        if (in.take("overriding", "system") || in.take("overriding", "user")) {
            in.expect("value");
        }
        Select source = in.take("default", "values") ? null : query();
        if (in.take("on", "conflict")) {
            if (in.take("on", "constraint")) {
                in.name();
            } else if (in.at("(")) {
                parts.addAll(in.bracketed(expressions::list));
            }
            if (in.take("where")) {
                parts.add(expressions.expression());
            }
            if (!in.take("do", "nothing")) {
                in.expect("do", "update");
            }
        }
        return source;
    }

    private void assignments(List<Expr> parts) {
        do {
            if (in.at("(")) {
                from.names();
            } else {
                in.qualifiedName();
            }
            in.expect("=");
            parts.add(expressions.expression());
        } while (in.take(","));
    }
}
