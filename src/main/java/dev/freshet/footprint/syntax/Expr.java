package dev.freshet.footprint.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression. A negated form such as {@code NOT IN} is a {@link Not} around the plain one. */
public sealed interface Expr {
    /** A column, a whole row or a function's argument. */
    record Name(List<String> parts) implements Expr {}

    /** {@code *} or {@code t.*}. */
    record Star(List<String> qualifier) implements Expr {}

    /** A string or number, by its place among the tokens, so that statements of one shape share a tree. */
    record Literal(int token) implements Expr {}

    record Placeholder(int number) implements Expr {}

    /** TRUE, FALSE or NULL. */
    record Keyword(@Nullable Boolean value) implements Expr {}

    /** {@code CURRENT_DATE} and its kin. */
    record Clock() implements Expr {}

    /** {@code CURRENT_USER} and its kin. */
    record Role() implements Expr {}

    /**
     * A conversion to a type.
     *
     * @param modified whether it has a length, precision or the like, which can round or cut a value
     */
    record Cast(Expr value, List<String> type, boolean modified, boolean array) implements Expr {}

    /**
     * A prefix or infix operator.
     *
     * @param operator its symbol, after its schema if it has one
     */
    record Operation(List<String> operator, @Nullable Expr left, Expr right) implements Expr {}

    /** AND if {@code all}, else OR. */
    record Junction(boolean all, List<Expr> parts) implements Expr {}

    record Not(Expr value) implements Expr {}

    record IsNull(Expr value) implements Expr {}

    /** {@code IS TRUE} or {@code IS FALSE}. */
    record IsTruth(Expr value, boolean truth) implements Expr {}

    record IsDistinct(Expr left, Expr right) implements Expr {}

    record Between(Expr value, Expr low, Expr high, boolean symmetric) implements Expr {}

    record Like(Expr value, Expr pattern, @Nullable Expr escape, boolean ignoreCase) implements Expr {}

    record In(Expr value, List<Expr> members) implements Expr {}

    /** {@code op ANY} or {@code op ALL} of an array. */
    record OverArray(List<String> operator, boolean all, Expr value, Expr array) implements Expr {}

    /** {@code op ANY}, {@code op ALL} or {@code IN} of a subquery. */
    record OverQuery(List<String> operator, boolean all, Expr value, Select query) implements Expr {}

    record Subquery(Select query) implements Expr {}

    record Exists(Select query) implements Expr {}

    record RowOf(List<Expr> fields) implements Expr {}

    record ArrayOf(List<Expr> elements) implements Expr {}

    /**
     * A call of a function or an aggregate.
     *
     * @param clauses the expressions of its ORDER BY, FILTER and OVER
     */
    record Call(List<String> name, List<Expr> arguments, List<Expr> clauses, boolean window) implements Expr {}

    /** {@code (value).name}, or with no name {@code (value).*}. */
    record Field(Expr value, @Nullable String name) implements Expr {}

    /** A form whose result depends on its parts and on the named operators alone, such as CASE or a subscript. */
    record Computed(List<Expr> parts, List<String> operators) implements Expr {
        public Computed(List<Expr> parts) {
            this(parts, List.of());
        }
    }
}
