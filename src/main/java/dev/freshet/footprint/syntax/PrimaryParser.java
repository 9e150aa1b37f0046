package dev.freshet.footprint.syntax;

import dev.freshet.lexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses what stands between operators: names, constants, calls, CASE, brackets and arrays. */
final class PrimaryParser {
    private static final Set<String> CLOCKS =
            Cursor.words("current_date current_time current_timestamp localtime localtimestamp");
    private static final Set<String> SESSION_VALUES = Cursor.words("current_catalog default");
    private static final Set<String> ROLES = Cursor.words("current_user current_role session_user user");
    private static final Set<String> CALLABLE_KEYWORDS = Cursor.words("left right current_schema");
    private static final Set<String> BUILT_INTO_GRAMMAR = Cursor.words("coalesce greatest least nullif grouping");
    private static final Set<String> KEYWORD_ARGUMENTS = Cursor.words("extract position substring overlay trim");

    private final Cursor in;
    private final ExpressionParser expressions;
    private final Supplier<Select> query;

    PrimaryParser(Cursor in, ExpressionParser expressions, Supplier<Select> query) {
        this.in = in;
        this.expressions = expressions;
        this.query = query;
    }

    /** A primary with its casts, subscripts and fields. */
    Expr postfixed() {
        Expr value = primary();
        while (in.at("::") || in.at("[") || in.at(".")) {
            in.deepen();
            if (in.take("::")) {
                value = TypeParser.cast(in, value);
            } else if (in.take(".")) {
                value = new Expr.Field(value, in.take("*") ? null : in.label());
            } else {
                value = subscript(value);
            }
        }
        return value;
    }

    Expr primary() {
        Token token = in.peek(0);
        return switch (token.kind()) {
            case STRING, NUMBER -> literal();
            case BIT_STRING -> new Expr.Computed(List.of(literal()));
            case PARAMETER -> {
                if (token.value().length() > 6) {
                    throw in.unexpected();
                }
                yield new Expr.Placeholder(Integer.parseInt(in.next().value()));
            }
            case WORD -> word();
            case QUOTED_NAME -> named();
            default -> bracketed();
        };
    }

    private Expr literal() {
        Expr literal = new Expr.Literal(in.position());
        in.next();
        return literal;
    }

    private Expr bracketed() {
        if (in.atBracketedQuery()) {
            return new Expr.Subquery(in.bracketed(query));
        }
        List<Expr> fields = in.bracketed(expressions::list);
        return fields.size() == 1 ? fields.get(0) : new Expr.RowOf(fields);
    }

    private Expr subscript(Expr array) {
        List<Expr> parts = new ArrayList<>(List.of(array));
        in.expect("[");
        do {
            if (!in.at(":") && !in.at("]")) {
                parts.add(expressions.expression());
            }
        } while (in.take(":"));
        in.expect("]");
        return new Expr.Computed(parts);
    }

    private Expr word() {
        if (in.take("null")) {
            return new Expr.Keyword(null);
        }
        if (in.at("true") || in.at("false")) {
            return new Expr.Keyword(in.next().is("true"));
        }
        if (in.atAny(CLOCKS)) {
            in.next();
            if (in.at("(")) {
                in.bracketed(this::literal);
            }
            return new Expr.Clock();
        }
        if (in.atAny(ROLES)) {
            in.next();
            return new Expr.Role();
        }
        if (in.atAny(SESSION_VALUES)) {
            in.next();
            return new Expr.Computed(List.of());
        }
        if (in.take("case")) {
            return choice();
        }
        if (in.take("array")) {
            return in.at("(") ? new Expr.Computed(List.of(new Expr.Subquery(in.bracketed(query)))) : array();
        }
        if (in.peek(1).is("(")) {
            return special();
        }
        if (in.take("current_schema")) {
            return new Expr.Call(List.of("pg_catalog", "current_schema"), List.of(), List.of(), false);
        }
        return named();
    }

    /** A word before a bracket, which may have a grammar of its own. */
    private Expr special() {
        if (in.take("exists")) {
            return new Expr.Exists(in.bracketed(query));
        }
        if (in.take("cast", "(")) {
            Expr value = expressions.expression();
            in.expect("as");
            Expr cast = TypeParser.cast(in, value);
            in.expect(")");
            return cast;
        }
        if (in.take("row")) {
            return new Expr.RowOf(in.take("(", ")") ? List.of() : in.bracketed(expressions::list));
        }
        if (in.atAny(BUILT_INTO_GRAMMAR)) {
            List<String> operators = in.next().is("nullif") ? List.of("=") : List.of();
            return new Expr.Computed(in.bracketed(expressions::list), operators);
        }
        if (in.atAny(KEYWORD_ARGUMENTS)) {
            return keywordCall(in.next().value());
        }
        return in.atAny(CALLABLE_KEYWORDS) ? call(List.of(in.label())) : named();
    }

    private Expr keywordCall(String name) {
        in.expect("(");
        if (name.equals("extract")) {
            in.next();
        } else if (name.equals("trim")) {
            in.takeAny("both", "leading", "trailing");
        }
        in.take("from");
        List<Expr> arguments = new ArrayList<>();
        do {
            arguments.add(expressions.operand());
        } while (in.takeAny(",", "from", "for", "in", "placing", "similar", "escape"));
        in.expect(")");
        return new Expr.Call(List.of(name.equals("trim") ? "btrim" : name), arguments, List.of(), false);
    }

    private Expr choice() {
        List<Expr> parts = new ArrayList<>();
        boolean compares = !in.take("when");
        do {
            parts.add(expressions.expression());
        } while (in.takeAny("when", "then", "else"));
        in.expect("end");
        return new Expr.Computed(parts, compares ? List.of("=") : List.of());
    }

    private Expr array() {
        in.expect("[");
        List<Expr> elements = in.at("]")
                ? List.of()
                : in.commaSeparated(() -> in.at("[") ? in.nested(this::array) : expressions.expression());
        in.expect("]");
        return new Expr.ArrayOf(elements);
    }

    private Expr named() {
        if (!in.atName()) {
            throw in.unexpected();
        }
        Expr typed = TypeParser.typedLiteral(in);
        if (typed != null) {
            return typed;
        }
        List<String> name = in.qualifiedName();
        if (in.take(".", "*")) {
            return new Expr.Star(name);
        }
        return in.at("(") ? call(name) : new Expr.Name(name);
    }

    private Expr call(List<String> name) {
        in.expect("(");
        in.takeAny("distinct", "all");
        List<Expr> arguments = in.take("*") || in.at(")") ? List.of() : in.commaSeparated(this::argument);
        List<Expr> clauses = new ArrayList<>(expressions.orderBy());
        in.expect(")");
        if (in.take("within", "group")) {
            clauses.addAll(in.bracketed(expressions::orderBy));
        }
        if (in.take("filter", "(", "where")) {
            clauses.add(expressions.expression());
            in.expect(")");
        }
        boolean window = in.take("over");
        if (window && in.at("(")) {
            clauses.addAll(expressions.window());
        } else if (window) {
            in.name();
        }
        return new Expr.Call(name, arguments, clauses, window);
    }

    /** An argument that is named or variadic is wrapped, since its place says nothing. */
    private Expr argument() {
        boolean outOfPlace = in.take("variadic");
        if (in.peek(1).is("=>") || in.peek(1).is(":=")) {
            in.label();
            in.next();
            outOfPlace = true;
        }
        Expr value = expressions.expression();
        return outOfPlace ? new Expr.Computed(List.of(value)) : value;
    }
}
