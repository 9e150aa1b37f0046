package dev.freshet.footprint.syntax;

import dev.freshet.lexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses operators, with PostgreSQL's precedence. */
final class ExpressionParser {
    private enum Level {
        OR,
        AND,
        NOT,
        IS,
        COMPARISON,
        PATTERN,
        OTHER,
        SUM,
        PRODUCT,
        POWER,
        ZONE,
        COLLATE,
        SIGN
    }

    private static final Set<String> PATTERNS = Cursor.words("between in like ilike similar");
    private static final Set<String> QUANTIFIERS = Cursor.words("any some all");
    private static final Set<String> FRAME_UNITS = Cursor.words("rows range groups");

    private final Cursor in;
    private final Supplier<Select> query;
    private final PrimaryParser primaries;

    ExpressionParser(Cursor in, Supplier<Select> query) {
        this.in = in;
        this.query = query;
        this.primaries = new PrimaryParser(in, this, query);
    }

    Expr expression() {
        return from(Level.OR);
    }

    /** An expression that stops before IN, SIMILAR and the like, which some functions use between their arguments. */
    Expr operand() {
        return from(Level.OTHER);
    }

    List<Expr> list() {
        return in.commaSeparated(this::expression);
    }

    Expr primary() {
        return primaries.primary();
    }

    /** Reads a type's name. */
    Expr castOf(Expr value) {
        return TypeParser.cast(in, value);
    }

    List<Expr> orderBy() {
        if (!in.take("order", "by")) {
            return List.of();
        }
        return in.commaSeparated(() -> {
            Expr key = expression();
            if (in.take("using") && !in.takeAny("<", ">")) {
                throw in.unexpected();
            }
            in.takeAny("asc", "desc");
            if (in.take("nulls") && !in.take("first")) {
                in.expect("last");
            }
            return key;
        });
    }

    /** The expressions of a window's definition. */
    List<Expr> window() {
        in.expect("(");
        if (in.atName() && !in.at("partition") && !in.atAny(FRAME_UNITS)) {
            in.name();
        }
        List<Expr> parts = new ArrayList<>(in.take("partition", "by") ? list() : List.of());
        parts.addAll(orderBy());
        if (in.takeAny("rows", "range", "groups")) {
            in.take("between");
            do {
                if (!in.takeAny("unbounded", "current")) {
                    parts.add(operand());
                }
                in.takeAny("preceding", "following", "row");
            } while (in.take("and"));
            if (in.take("exclude") && !in.takeAny("group", "ties") && !in.take("current", "row")) {
                in.expect("no", "others");
            }
        }
        in.expect(")");
        return parts;
    }

    /** An expression whose operators bind at least as tightly as the given level. */
    private Expr from(Level least) {
        return climb(next -> next.compareTo(least) >= 0);
    }

    private Expr climb(Predicate<Level> binds) {
        return in.nested(() -> {
            Expr left = prefixed();
            for (Level level = infixLevel(); level != null && binds.test(level); level = infixLevel()) {
                in.deepen();
                left = infix(left, level);
            }
            return left;
        });
    }

    private Expr above(Level level) {
        return climb(next -> next.compareTo(level) > 0);
    }

    private Expr prefixed() {
        if (in.take("not")) {
            return new Expr.Not(from(Level.NOT));
        }
        if (in.at("-") || in.at("+")) {
            return new Expr.Operation(operator(), null, from(Level.SIGN));
        }
        if (in.peek(0).kind() == Token.Kind.OPERATOR || in.at("operator", "(")) {
            return new Expr.Operation(operator(), null, above(Level.OTHER));
        }
        return primaries.postfixed();
    }

    private @Nullable Level infixLevel() {
        Token token = in.peek(0);
        if (token.kind() == Token.Kind.OPERATOR) {
            return switch (token.value()) {
                case "=", "<>", "<", "<=", ">", ">=" -> Level.COMPARISON;
                case "+", "-" -> Level.SUM;
                case "*", "/", "%" -> Level.PRODUCT;
                case "^" -> Level.POWER;
                default -> Level.OTHER;
            };
        }
        if (token.kind() != Token.Kind.WORD) {
            return null;
        }
        return switch (token.value()) {
            case "or" -> Level.OR;
            case "and" -> Level.AND;
            case "is", "isnull", "notnull" -> Level.IS;
            case "not" -> PATTERNS.contains(in.peek(1).value()) ? Level.PATTERN : null;
            case "operator" -> in.at("operator", "(") ? Level.OTHER : null;
            case "at" -> in.at("at", "time") || in.at("at", "local") ? Level.ZONE : null;
            case "collate" -> Level.COLLATE;
            case "overlaps" -> Level.SIGN;
            default -> in.atAny(PATTERNS) ? Level.PATTERN : null;
        };
    }

    private Expr infix(Expr left, Level level) {
        return switch (level) {
            case OR, AND -> {
                List<Expr> parts = new ArrayList<>(List.of(left));
                while (in.take(level == Level.AND ? "and" : "or")) {
                    parts.add(above(level));
                }
                yield new Expr.Junction(level == Level.AND, parts);
            }
            case IS -> test(left);
            case PATTERN -> pattern(left, in.take("not"));
            case ZONE -> {
                if (in.take("at", "local")) {
                    yield new Expr.Computed(List.of(left));
                }
                in.expect("at", "time", "zone");
                yield new Expr.Computed(List.of(left, above(level)));
            }
            case COLLATE -> {
                in.expect("collate");
                in.qualifiedName();
                yield new Expr.Computed(List.of(left));
            }
            case SIGN -> {
                in.expect("overlaps");
                yield new Expr.Computed(List.of(left, primary()));
            }
            default -> {
                List<String> operator = operator();
                yield in.atAny(QUANTIFIERS)
                        ? quantified(operator, left)
                        : new Expr.Operation(operator, left, above(level));
            }
        };
    }

    private List<String> operator() {
        if (!in.take("operator", "(")) {
            return List.of(in.next().value());
        }
        List<String> name = new ArrayList<>();
        do {
            name.add(in.next().value());
        } while (in.take("."));
        in.expect(")");
        return name;
    }

    private Expr quantified(List<String> operator, Expr value) {
        boolean all = in.next().is("all");
        return in.atBracketedQuery()
                ? new Expr.OverQuery(operator, all, value, in.bracketed(query))
                : new Expr.OverArray(operator, all, value, in.bracketed(this::expression));
    }

    private Expr test(Expr value) {
        if (!in.take("is")) {
            return negated(in.next().is("notnull"), new Expr.IsNull(value));
        }
        boolean not = in.take("not");
        if (in.takeAny("null", "unknown")) {
            return negated(not, new Expr.IsNull(value));
        }
        if (in.at("true") || in.at("false")) {
            return negated(not, new Expr.IsTruth(value, in.next().is("true")));
        }
        if (in.take("distinct", "from")) {
            return negated(not, new Expr.IsDistinct(value, above(Level.IS)));
        }
        if (in.take("json")) {
            in.takeAny("value", "array", "object", "scalar");
        } else if (!in.take("document")) {
            in.takeAny("nfc", "nfd", "nfkc", "nfkd");
            in.expect("normalized");
        }
        return new Expr.Computed(List.of(value));
    }

    private Expr pattern(Expr value, boolean not) {
        if (in.take("between")) {
            boolean symmetric = in.take("symmetric");
            in.take("asymmetric");
            Expr low = operand();
            in.expect("and");
            return negated(not, new Expr.Between(value, low, operand(), symmetric));
        }
        if (in.take("in")) {
            return negated(
                    not,
                    in.atBracketedQuery()
                            ? new Expr.OverQuery(List.of("="), false, value, in.bracketed(query))
                            : new Expr.In(value, in.bracketed(this::list)));
        }
        boolean similar = in.take("similar", "to");
        boolean ignoreCase = !similar && in.take("ilike");
        if (!similar && !ignoreCase) {
            in.expect("like");
        }
        if (in.atAny(QUANTIFIERS)) {
            return quantified(List.of((not ? "!" : "") + (ignoreCase ? "~~*" : "~~")), value);
        }
        Expr pattern = operand();
        Expr escape = in.take("escape") ? operand() : null;
        if (similar) {
            return new Expr.Computed(
                    escape == null ? List.of(value, pattern) : List.of(value, pattern, escape), List.of("~", "!~"));
        }
        return negated(not, new Expr.Like(value, pattern, escape, ignoreCase));
    }

    private static Expr negated(boolean not, Expr plain) {
        return not ? new Expr.Not(plain) : plain;
    }
}
