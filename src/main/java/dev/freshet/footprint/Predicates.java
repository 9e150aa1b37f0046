package dev.freshet.footprint;

import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.footprint.Term.Fixed;
import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.value.ColumnAxis;
import dev.freshet.footprint.value.Comparison;
import dev.freshet.footprint.value.Condition;
import dev.freshet.footprint.value.Constant;
import dev.freshet.footprint.value.Domain;
import dev.freshet.footprint.value.LikePattern;
import dev.freshet.footprint.value.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns WHERE, ON and HAVING into formulas. SQL has three truth values, so the question is always what must hold for an
 * expression to be true, or to be false; for whatever is not understood the answer is "nothing".
 */
final class Predicates {
    private static final List<String> EQUALS = List.of("=");

    private final Resolution resolution;
    private final Scope scope;
    private final Terms terms;

    private Predicates(Resolution resolution, Scope scope) {
        this.resolution = resolution;
        this.scope = scope;
        this.terms = new Terms(resolution, scope);
    }

    /** What must hold for a condition to be true, where it makes no difference whether it is false or null. */
    static Formula of(Resolution resolution, Scope scope, @Nullable Expr condition) {
        if (condition == null) {
            return Formula.always();
        }
        Predicates predicates = new Predicates(resolution, scope);
        Formula formula = predicates.formula(condition, true);
        predicates.terms.reads().forEach(Var::use);
        return formula;
    }

    /** The equality of two columns of a USING. */
    static Formula equality(Resolution resolution, Scope scope, Term left, Term right) {
        return new Predicates(resolution, scope).operation(EQUALS, left, right, true);
    }

    private Formula formula(Expr expression, boolean outcome) {
        return resolution.descend(() -> isTest(expression) ? test(expression, outcome) : walk(expression, outcome));
    }

    private static boolean isTest(Expr expression) {
        return isComparison(expression)
                || expression instanceof Expr.In
                || expression instanceof Expr.OverArray
                || expression instanceof Expr.Between;
    }

    /** Whether, given a value, it is null either always or never. A list or a row with a null in it is neither. */
    private static boolean isComparison(Expr expression) {
        return expression instanceof Expr.Like
                || expression instanceof Expr.IsNull
                || (expression instanceof Expr.Operation operation && !(operation.right() instanceof Expr.RowOf));
    }

    /** A test that reads one column does not use its value: all that matters is whether it has this outcome. */
    private Formula test(Expr expression, boolean outcome) {
        Predicates alone = new Predicates(resolution, scope);
        Formula formula = alone.walk(expression, outcome);
        Set<Var> reads = alone.terms.reads();
        if (reads.size() != 1) {
            terms.reads().addAll(reads);
            return formula;
        }
        Var var = reads.iterator().next();
        Formula opposite = isComparison(expression)
                        && formula instanceof Formula.Check check
                        && check.var().equals(var)
                ? new Predicates(resolution, scope).walk(expression, !outcome)
                : Formula.always();
        var.scan().gates.add(new Gate.Unbound(var.column().name(), about(var, formula), about(var, opposite)));
        return formula;
    }

    private static Formula about(Var var, Formula formula) {
        return formula.rename(other -> other.equals(var) ? var : null);
    }

    private Formula walk(Expr expression, boolean outcome) {
        if (expression instanceof Expr.Junction junction) {
            return Formula.of(
                    junction.all() == outcome,
                    junction.parts().stream()
                            .map(part -> formula(part, outcome))
                            .toList());
        } else if (expression instanceof Expr.Not not) {
            return formula(not.value(), !outcome);
        } else if (expression instanceof Expr.Operation operation && operation.left() != null) {
            return operation(
                    operation.operator(), terms.term(operation.left()), terms.term(operation.right()), outcome);
        } else if (expression instanceof Expr.IsNull test) {
            return nullness(terms.term(test.value()), outcome);
        } else if (expression instanceof Expr.IsTruth test) {
            return outcome ? formula(test.value(), test.truth()) : isNot(terms.term(test.value()), test.truth());
        } else if (expression instanceof Expr.IsDistinct test) {
            return distinct(terms.term(test.left()), terms.term(test.right()), outcome);
        } else if (expression instanceof Expr.Between test) {
            return between(test, outcome);
        } else if (expression instanceof Expr.Like test) {
            return like(test, outcome);
        } else if (expression instanceof Expr.In test) {
            return in(terms.term(test.value()), terms.all(test.members()), outcome);
        } else if (expression instanceof Expr.OverArray over) {
            Term value = terms.term(over.value());
            return each(over.operator(), over.all(), value, Terms.listed(terms.term(over.array())), outcome);
        } else if (expression instanceof Expr.OverQuery over && outcome && !over.all()) {
            return semiJoin(over);
        } else if (expression instanceof Expr.Exists exists && outcome) {
            return resolution.queries().resolve(exists.query(), scope).ifAny();
        }
        return truth(terms.term(expression), outcome);
    }

    private Formula operation(List<String> operator, Term left, Term right, boolean outcome) {
        String symbol = operator.get(operator.size() - 1);
        Comparison comparison = Comparison.of(symbol);
        if (left instanceof Term.Tuple first && right instanceof Term.Tuple second && comparison != null) {
            return rows(operator, outcome ? comparison : comparison.negated(), first.fields(), second.fields());
        }
        if (!terms.operator(operator, left, right)) {
            return Formula.always();
        }
        if (comparison != null) {
            return compare(outcome ? comparison : comparison.negated(), left, right);
        }
        return switch (symbol) {
            case "~~", "~~*", "!~~", "!~~*" ->
                matching(left, right, null, symbol.endsWith("*"), outcome != symbol.startsWith("!"));
            default -> Formula.always();
        };
    }

    private Formula rows(List<String> operator, Comparison comparison, List<Term> left, List<Term> right) {
        List<Formula> fields = new ArrayList<>();
        for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
            Comparison asked = switch (comparison) {
                case LESS -> Comparison.AT_MOST;
                case GREATER -> Comparison.AT_LEAST;
                default -> comparison;
            };
            boolean usual = terms.operator(operator, left.get(i), right.get(i));
            fields.add(usual ? compare(asked, left.get(i), right.get(i)) : Formula.always());
        }
        if (fields.isEmpty() || left.size() != right.size()) {
            return Formula.always();
        }
        return comparison.isOrdering() ? fields.get(0) : Formula.of(comparison == Comparison.EQUAL, fields);
    }

    private Formula compare(Comparison comparison, Term left, Term right) {
        if (left instanceof Fixed first && right instanceof Fixed second) {
            return new Formula.Given(bindings -> first.value()
                    .apply(bindings)
                    .mayCompare(comparison, second.value().apply(bindings)));
        }
        if (left instanceof Fixed && right instanceof Var) {
            return compare(comparison.mirrored(), right, left);
        }
        if (!(left instanceof Var var) || var.domain() == null) {
            return Formula.always();
        }
        Domain domain = var.domain();
        if (right instanceof Var other) {
            boolean joins = comparison == Comparison.EQUAL && domain.isExact() && domain.equals(other.domain());
            return joins ? new Formula.Equal(var, other) : Formula.always();
        }
        if (!(right instanceof Fixed fixed) || !understands(comparison, var, domain)) {
            return Formula.always();
        }
        noteText(domain, fixed);
        return new Formula.Check(
                var,
                false,
                (bindings, column) -> comparison.condition(
                        ColumnAxis.shared(column, domain), fixed.value().apply(bindings), bindings.zone()));
    }

    private static boolean understands(Comparison comparison, Var var, Domain domain) {
        return !comparison.isOrdering()
                || switch (domain.kind()) {
                    case TEXT, PADDED -> var.column().collation() == Relation.Collation.BYTEWISE;
                    case CASELESS -> false;
                    default -> true;
                };
    }

    private void noteText(Domain domain, Term term) {
        if (domain.kind() != Domain.Kind.TIME && term instanceof Fixed fixed && fixed.source() != null) {
            resolution.texts.add(fixed.source());
        }
    }

    private static Formula nullness(Term term, boolean isNull) {
        if (term instanceof Fixed fixed) {
            return new Formula.Given(bindings -> {
                Constant value = fixed.value().apply(bindings);
                // A row of nulls is null as well.
                return isNull ? value.text() == null || value.text().contains("(") : !value.isNull();
            });
        }
        if (term instanceof Var var
                && var.type().kind() != DataType.Kind.COMPOSITE
                && var.type().kind() != DataType.Kind.OTHER) {
            return new Formula.Check(var, isNull, (bindings, column) -> new Condition.Nullness(column, isNull));
        }
        return Formula.always();
    }

    private Formula truth(Term term, boolean outcome) {
        if (term instanceof Fixed fixed) {
            return new Formula.Given(bindings -> fixed.value().apply(bindings).mayBe(outcome));
        }
        Constant wanted = Constant.of(String.valueOf(outcome), Types.BOOL);
        return compare(Comparison.EQUAL, term, new Fixed(bindings -> wanted, null));
    }

    private Formula isNot(Term term, boolean truth) {
        return Formula.of(false, truth(term, !truth), nullness(term, true));
    }

    private Formula distinct(Term left, Term right, boolean outcome) {
        Formula compared = operation(EQUALS, left, right, !outcome);
        if (left instanceof Term.Tuple || right instanceof Term.Tuple) {
            return Formula.always();
        }
        return Formula.of(
                false,
                compared,
                Formula.of(true, nullness(left, true), nullness(right, !outcome)),
                Formula.of(true, nullness(left, !outcome), nullness(right, true)));
    }

    private Formula between(Expr.Between test, boolean outcome) {
        Term value = terms.term(test.value());
        Term low = terms.term(test.low());
        Term high = terms.term(test.high());
        Formula plain = range(value, low, high, outcome);
        return test.symmetric() ? Formula.of(!outcome, plain, range(value, high, low, outcome)) : plain;
    }

    private Formula range(Term value, Term low, Term high, boolean outcome) {
        // NOT BETWEEN is written with the other two operators.
        boolean usual = Stream.of("<", ">")
                        .filter(symbol -> !terms.operator(List.of(symbol), value, Term.OPAQUE))
                        .count()
                == 0;
        Formula both = Formula.of(
                outcome, operation(List.of(">="), value, low, outcome), operation(List.of("<="), value, high, outcome));
        return usual ? both : Formula.always();
    }

    private Formula in(Term value, List<Term> members, boolean outcome) {
        boolean usual = terms.operator(List.of("<>"), value, Term.OPAQUE);
        Formula formula = each(EQUALS, false, value, Terms.constants(members), outcome);
        if (members.stream().allMatch(member -> member instanceof Term.Tuple)
                || (value instanceof Fixed
                        && members.stream()
                                .allMatch(member -> member instanceof Var var
                                        && var.domain() != null
                                        && var.domain().equals(((Var) members.get(0)).domain())))) {
            formula = Formula.of(
                    !outcome,
                    members.stream()
                            .map(member -> operation(EQUALS, value, member, outcome))
                            .toList());
        }
        return usual ? formula : Formula.always();
    }

    private Formula each(
            List<String> operator, boolean all, Term value, Term.@Nullable Listed members, boolean outcome) {
        Comparison written = Comparison.of(operator.get(operator.size() - 1));
        if (!terms.operator(operator, value, Term.OPAQUE)
                || written == null
                || members == null
                || !(value instanceof Var var)
                || var.domain() == null
                || !understands(written, var, var.domain())) {
            return Formula.always();
        }
        Domain domain = var.domain();
        Comparison comparison = outcome ? written : written.negated();
        boolean every = all == outcome;
        // All of no members hold even for null.
        return new Formula.Check(var, every, (bindings, column) -> {
            List<Constant> constants = members.values().apply(bindings);
            return constants == null
                    ? Condition.ALWAYS
                    : comparison.condition(ColumnAxis.shared(column, domain), every, constants, bindings.zone());
        });
    }

    /** Only whether it is true matters here, so the subquery's rows matter only where they are equal. */
    private Formula semiJoin(Expr.OverQuery over) {
        Term value = terms.term(over.value());
        Rows rows = terms.subquery(over.query());
        List<Term> columns = rows.outputs().stream().map(Output::term).toList();
        Term other = Output.uncounted(rows.outputs())
                ? Term.OPAQUE
                : columns.size() == 1 ? columns.get(0) : new Term.Tuple(columns);
        Formula match = operation(over.operator(), value, other, true);
        rows.restrict(match);
        return Formula.of(true, match, rows.ifAny());
    }

    private Formula like(Expr.Like test, boolean outcome) {
        Term value = terms.term(test.value());
        Term pattern = terms.term(test.pattern());
        Term escape = test.escape() == null ? null : terms.term(test.escape());
        String symbol = test.ignoreCase() ? "~~*" : "~~";
        boolean usual = terms.operator(List.of(symbol), value, pattern);
        boolean usualNegated = terms.operator(List.of("!" + symbol), value, pattern);
        return usual && usualNegated ? matching(value, pattern, escape, test.ignoreCase(), outcome) : Formula.always();
    }

    private Formula matching(Term value, Term pattern, @Nullable Term escape, boolean ignoreCase, boolean outcome) {
        Term.Listed texts = Terms.constants(escape == null ? List.of(pattern) : List.of(pattern, escape));
        if (texts == null
                || !(value instanceof Var var)
                || var.domain() == null
                || var.domain().kind() != Domain.Kind.TEXT) {
            return Formula.always();
        }
        Domain domain = var.domain();
        noteText(domain, pattern);
        return new Formula.Check(var, false, (bindings, column) -> {
            List<String> given = new ArrayList<>();
            for (Constant constant : Objects.requireNonNull(texts.values().apply(bindings))) {
                if (constant.text() == null || (constant.type() != Types.UNTYPED && !Types.isText(constant.type()))) {
                    return Condition.ALWAYS;
                }
                given.add(constant.text());
            }
            LikePattern like = new LikePattern(given.get(0), given.size() > 1 ? given.get(1) : "\\", ignoreCase);
            return new Condition.Matching(ColumnAxis.shared(column, domain), like, outcome);
        });
    }
}
