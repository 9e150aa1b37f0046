package dev.freshet.footprint;

import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.value.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Something that must be true of a combination of rows, with the statement's values still to be filled in. */
sealed interface Formula {

    /** AND if {@code all}, else OR. */
    record Junction(boolean all, List<Formula> parts) implements Formula {}

    /** A test of one column, which can be moved to any column that is equal to it. */
    record Check(Var var, boolean passesNull, Binder binder) implements Formula {}

    /** Two columns of one exact domain are equal, so both come from real rows. */
    record Equal(Var left, Var right) implements Formula {}

    /** A test of constants alone, which says whether it may hold. */
    record Given(Predicate<Bindings> mayHold) implements Formula {}

    @FunctionalInterface
    interface Binder {
        Condition bind(Bindings bindings, String column);
    }

    static Formula always() {
        return new Junction(true, List.of());
    }

    static Formula never() {
        return new Junction(false, List.of());
    }

    static Formula of(boolean all, Formula... parts) {
        return of(all, List.of(parts));
    }

    static Formula of(boolean all, List<Formula> given) {
        List<Formula> parts = new ArrayList<>();
        for (Formula part : given) {
            if (part instanceof Junction inner && inner.all == all) {
                parts.addAll(inner.parts);
            } else if (part instanceof Junction deciding && deciding.parts.isEmpty()) {
                return part;
            } else {
                parts.add(part);
            }
        }
        return parts.size() == 1 ? parts.get(0) : new Junction(all, parts);
    }

    default List<Formula> conjuncts() {
        return this instanceof Junction junction && junction.all ? junction.parts : List.of(this);
    }

    /** The same with each test replaced. */
    default Formula map(UnaryOperator<Formula> replace) {
        return this instanceof Junction junction
                ? of(
                        junction.all,
                        junction.parts.stream().map(part -> part.map(replace)).toList())
                : replace.apply(this);
    }

    /** The same about other columns; a test of a column that has no replacement is given up. */
    default Formula rename(Function<Var, @Nullable Var> replacement) {
        return map(test -> {
            if (test instanceof Check check) {
                Var var = replacement.apply(check.var);
                return var == null ? always() : new Check(var, check.passesNull, check.binder);
            }
            if (test instanceof Equal equal) {
                Var left = replacement.apply(equal.left);
                Var right = replacement.apply(equal.right);
                return left == null || right == null ? always() : new Equal(left, right);
            }
            return test;
        });
    }

    /**
     * What it asks of a row on the optional side of an outer join. Such a row also matters when the result would pass
     * with nulls in its place, since its presence takes that result away.
     */
    default Formula orAbsent(Set<Scan> side) {
        if (withNulls(side).equals(never())) {
            return this;
        }
        List<Formula> weakened = new ArrayList<>();
        for (Formula part : conjuncts()) {
            Formula absent = part.withNulls(side);
            weakened.add(absent.equals(part) ? part : part instanceof Junction ? part.sparing(side) : always());
        }
        return of(true, weakened);
    }

    private Formula sparing(Set<Scan> side) {
        return map(test -> test.withNulls(side).equals(test) ? test : always());
    }

    private Formula withNulls(Set<Scan> side) {
        return map(test -> {
            if (test instanceof Check check && side.contains(check.var.scan())) {
                return check.passesNull ? always() : never();
            }
            boolean broken = test instanceof Equal equal
                    && (side.contains(equal.left.scan()) || side.contains(equal.right.scan()));
            return broken ? never() : test;
        });
    }

    default Condition bind(Bindings bindings) {
        if (this instanceof Junction junction) {
            return Condition.of(
                    junction.all,
                    junction.parts.stream().map(part -> part.bind(bindings)).toList());
        }
        if (this instanceof Check check) {
            return check.binder.bind(bindings, check.var.column().name());
        }
        return this instanceof Given given && !given.mayHold.test(bindings) ? Condition.NEVER : Condition.ALWAYS;
    }
}
