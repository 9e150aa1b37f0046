package dev.freshet.footprint;

import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.footprint.Term.Fixed;
import dev.freshet.footprint.Term.Listed;
import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.syntax.Select;
import dev.freshet.footprint.value.Constant;
import dev.freshet.footprint.value.Types;
import dev.freshet.lexer.Token;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks expressions: notes every column, subquery and function in them, and tells what is known of their values. */
final class Terms {
    private static final Set<String> SYSTEM_COLUMNS = Set.of("ctid", "xmin", "xmax", "cmin", "cmax");

    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*");

    private final Resolution resolution;
    private final Scope scope;
    private final Routines routines;
    private final Set<Var> reads = new HashSet<>();

    Terms(Resolution resolution, Scope scope) {
        this.resolution = resolution;
        this.scope = scope;
        this.routines = new Routines(resolution, scope.names());
    }

    /** Walks expressions whose values all matter. */
    static void use(Resolution resolution, Scope scope, List<Expr> expressions) {
        Terms terms = new Terms(resolution, scope);
        terms.all(expressions);
        terms.reads.forEach(Var::use);
    }

    static boolean isSystemColumn(String name) {
        return SYSTEM_COLUMNS.contains(name) || name.equals("tableoid");
    }

    /** A term after a cast without a length or precision. */
    static Term converted(Term term, long type) {
        if (term instanceof Fixed fixed) {
            return new Fixed(bindings -> fixed.value().apply(bindings).as(type), null);
        }
        if (term instanceof Var var) {
            long from = var.type().oid();
            boolean same = from == type
                    || (Types.isText(from) && Types.isText(type))
                    || (Types.isInteger(from) && Types.isExact(type));
            return same ? var : Term.OPAQUE;
        }
        return Term.OPAQUE;
    }

    /** The elements of an array. */
    static @Nullable Listed listed(Term array) {
        if (array instanceof Fixed fixed) {
            return new Listed(bindings -> bindings.elements(fixed.value().apply(bindings)));
        }
        return array instanceof Listed listed ? listed : null;
    }

    /** Several constants as one list, or null if one of them is not constant. */
    static @Nullable Listed constants(List<Term> terms) {
        if (!terms.stream().allMatch(Fixed.class::isInstance)) {
            return null;
        }
        return new Listed(bindings -> terms.stream()
                .map(term -> ((Fixed) term).value().apply(bindings))
                .toList());
    }

    /** The columns that the expressions walked so far read. */
    Set<Var> reads() {
        return reads;
    }

    List<Term> all(List<Expr> expressions) {
        return expressions.stream().map(this::term).toList();
    }

    Term term(Expr expression) {
        return resolution.descend(() -> walk(expression));
    }

    /** Follows an operator, and says whether it is sure to have its usual meaning. */
    boolean operator(List<String> operator, Term left, Term right) {
        return routines.operator(operator, left, right);
    }

    private Term walk(Expr expression) {
        if (expression instanceof Expr.Name name) {
            return name(name.parts());
        } else if (expression instanceof Expr.Literal literal) {
            return literal(literal);
        } else if (expression instanceof Expr.Placeholder placeholder) {
            return placeholder(placeholder);
        } else if (expression instanceof Expr.Keyword keyword) {
            Boolean value = keyword.value();
            return fixed(value == null ? Constant.NULL : Constant.of(value.toString(), Types.BOOL));
        } else if (expression instanceof Expr.Cast cast) {
            return cast(cast);
        } else if (expression instanceof Expr.Operation operation) {
            return operation(operation);
        } else if (expression instanceof Expr.RowOf row) {
            List<Term> fields = all(row.fields());
            boolean spreads =
                    row.fields().stream().anyMatch(field -> field instanceof Expr.Star || field instanceof Expr.Field);
            return spreads ? Term.OPAQUE : new Term.Tuple(fields);
        } else if (expression instanceof Expr.ArrayOf array) {
            return array(array, Types.TEXT);
        } else if (expression instanceof Expr.Subquery subquery) {
            Rows rows = subquery(subquery.query());
            return rows.outputs().size() == 1 ? rows.outputs().get(0).term() : Term.OPAQUE;
        }
        walkOpaque(expression);
        return Term.OPAQUE;
    }

    private void walkOpaque(Expr expression) {
        if (expression instanceof Expr.Call call) {
            all(call.clauses());
            resolution.windows += call.window() ? 1 : 0;
            routines.call(call.name(), all(call.arguments()));
        } else if (expression instanceof Expr.Star star) {
            read(star(star));
        } else if (expression instanceof Expr.Clock) {
            resolution.readsClock = true;
        } else if (expression instanceof Expr.Role) {
            // A site that asks who it is may be another role for the next visitor.
            if (!resolution.inPolicy()) {
                throw new Refusal(SqlReason.SESSION_STATE, "current_user");
            }
        } else if (expression instanceof Expr.Exists exists) {
            resolution.queries().resolve(exists.query(), scope);
        } else if (expression instanceof Expr.OverQuery over) {
            subquery(over.query());
            operator(over.operator(), term(over.value()), Term.OPAQUE);
        } else if (expression instanceof Expr.OverArray over) {
            term(over.array());
            operator(over.operator(), term(over.value()), Term.OPAQUE);
        } else if (expression instanceof Expr.Field field) {
            term(field.value());
            if (field.name() != null) {
                routines.field(field.name());
            }
        } else {
            Expr.Computed computed = asComputed(expression);
            all(computed.parts());
            computed.operators().forEach(symbol -> operator(List.of(symbol), Term.OPAQUE, Term.OPAQUE));
        }
    }

    private static Expr.Computed asComputed(Expr expression) {
        if (expression instanceof Expr.Junction junction) {
            return new Expr.Computed(junction.parts());
        } else if (expression instanceof Expr.Not not) {
            return new Expr.Computed(List.of(not.value()));
        } else if (expression instanceof Expr.IsNull test) {
            return new Expr.Computed(List.of(test.value()));
        } else if (expression instanceof Expr.IsTruth test) {
            return new Expr.Computed(List.of(test.value()));
        } else if (expression instanceof Expr.IsDistinct test) {
            return new Expr.Computed(List.of(test.left(), test.right()), List.of("="));
        } else if (expression instanceof Expr.Between test) {
            return new Expr.Computed(List.of(test.value(), test.low(), test.high()), List.of("<", "<=", ">", ">="));
        } else if (expression instanceof Expr.In test) {
            return new Expr.Computed(Rows.concat(List.of(test.value()), test.members()), List.of("=", "<>"));
        } else if (expression instanceof Expr.Like test) {
            List<Expr> parts = Stream.of(test.value(), test.pattern(), test.escape())
                    .filter(Objects::nonNull)
                    .toList();
            return new Expr.Computed(parts, test.ignoreCase() ? List.of("~~*", "!~~*") : List.of("~~", "!~~"));
        }
        // A kind that no branch knows fails here, which leaves the statement untracked.
        return (Expr.Computed) expression;
    }

    /** Resolves a subquery whose values matter. */
    Rows subquery(Select query) {
        Rows rows = resolution.queries().resolve(query, scope);
        rows.useAll();
        return rows;
    }

    List<Output> star(Expr.Star star) {
        if (star.qualifier().isEmpty()) {
            return scope.rows().outputs();
        }
        Scope.Range range = scope.range(star.qualifier());
        if (range == null) {
            throw new Refusal(SqlReason.UNKNOWN_NAME, String.join(".", star.qualifier()));
        }
        return range.outputs();
    }

    private Term name(List<String> parts) {
        String last = parts.get(parts.size() - 1);
        Term found = parts.size() == 1 ? bare(last) : qualified(parts.subList(0, parts.size() - 1), last);
        if (found != null) {
            return found;
        }
        if (last.equals("tableoid")) {
            return Term.OPAQUE;
        }
        throw new Refusal(
                SYSTEM_COLUMNS.contains(last) ? SqlReason.SERVER_STATE : SqlReason.UNKNOWN_NAME,
                String.join(".", parts));
    }

    private @Nullable Term bare(String name) {
        if (isSystemColumn(name)) {
            // The nearest table's system column hides an outer query's column of that name.
            return Scope.find(scope.rows().outputs(), name, reads);
        }
        Term column = scope.column(name, reads);
        Scope.Range wholeRow = column instanceof Var ? null : scope.range(List.of(name));
        if (wholeRow != null) {
            read(wholeRow.outputs());
            return Term.OPAQUE;
        }
        return column != null ? column : scope.origin().named().get(name);
    }

    private @Nullable Term qualified(List<String> qualifier, String name) {
        Scope.Range range = scope.range(qualifier);
        if (range == null) {
            Map<String, Term> arguments = scope.origin().named();
            if (qualifier.equals(List.of(scope.origin().function())) && arguments.containsKey(name)) {
                return arguments.get(name);
            }
            return arguments.containsKey(qualifier.get(0)) ? Term.OPAQUE : null;
        }
        Term column = Scope.find(range.outputs(), name, reads);
        if (column != null || isSystemColumn(name)) {
            return column;
        }
        // t.name is name(t) where t has no such column.
        read(range.outputs());
        if (Scope.readUnnamed(range.outputs(), reads)) {
            routines.field(name);
            return Term.OPAQUE;
        }
        return routines.callIfAny(List.of(name), List.of(Term.OPAQUE)) ? Term.OPAQUE : null;
    }

    private void read(List<Output> outputs) {
        outputs.forEach(output -> reads.addAll(output.inputs()));
    }

    private Term literal(Expr.Literal literal) {
        List<Token> tokens = scope.origin().tokens();
        if (tokens == null) {
            return new Fixed(bindings -> bindings.literal(literal.token()), literal);
        }
        Constant constant = Bindings.literal(tokens.get(literal.token()));
        resolution.readsClock |= Bindings.namesClock(constant);
        return fixed(constant);
    }

    private Term placeholder(Expr.Placeholder placeholder) {
        int number = placeholder.number();
        if (scope.origin().tokens() == null) {
            return new Fixed(bindings -> bindings.parameter(number), placeholder);
        }
        List<Term> arguments = scope.origin().numbered();
        return number >= 1 && number <= arguments.size() ? arguments.get(number - 1) : Term.OPAQUE;
    }

    private Term operation(Expr.Operation operation) {
        Term left = operation.left() == null ? Term.OPAQUE : term(operation.left());
        Term right = term(operation.right());
        boolean minus = operation.left() == null && operation.operator().equals(List.of("-"));
        boolean builtIn = operator(operation.operator(), left, right);
        String symbol = operation.operator().get(operation.operator().size() - 1);
        if (builtIn && ARITHMETIC.contains(symbol) && left instanceof Fixed first && right instanceof Fixed second) {
            return new Fixed(
                    bindings -> first.value()
                            .apply(bindings)
                            .combined(symbol, second.value().apply(bindings)),
                    null);
        }
        // The sign of a bare number is part of the literal, whatever operators exist.
        boolean usual = builtIn || operation.right() instanceof Expr.Literal;
        return minus && usual && right instanceof Fixed fixed
                ? new Fixed(bindings -> fixed.value().apply(bindings).negated(), null)
                : Term.OPAQUE;
    }

    private Term cast(Expr.Cast cast) {
        DataType type = scope.names().type(cast.type());
        boolean array = cast.array() || type.kind() == DataType.Kind.ARRAY;
        long target = type.kind() == DataType.Kind.ARRAY ? type.underlying() : type.oid();
        Term value = cast.value() instanceof Expr.ArrayOf written ? array(written, target) : term(cast.value());
        DataType.Kind kind = resolution.definitions.type(target).kind();
        if (cast.modified() || (kind != DataType.Kind.BASE && kind != DataType.Kind.ENUM)) {
            return Term.OPAQUE;
        }
        if (!array) {
            return converted(value, target);
        }
        Listed elements = listed(value);
        return elements == null ? Term.OPAQUE : retyped(elements, each -> each.as(target));
    }

    /** @param fallback the type that its elements take if none of them has one */
    private Term array(Expr.ArrayOf array, long fallback) {
        Listed elements = constants(all(array.elements()));
        if (elements == null) {
            return Term.OPAQUE;
        }
        return retyped(elements, each -> each.type() == Types.UNTYPED ? each.as(fallback) : each);
    }

    private static Listed retyped(Listed elements, UnaryOperator<Constant> change) {
        return new Listed(bindings -> {
            List<Constant> values = elements.values().apply(bindings);
            return values == null ? null : values.stream().map(change).toList();
        });
    }

    private static Term fixed(Constant constant) {
        return new Fixed(bindings -> constant, null);
    }
}
