package dev.freshet.footprint.value;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The six comparison operators, and the conditions that they put on a column. */
public enum Comparison {
    EQUAL("="),
    UNEQUAL("<>"),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">=");

    private final String symbol;

    Comparison(String symbol) {
        this.symbol = symbol;
    }

    public static @Nullable Comparison of(String symbol) {
        return Stream.of(values())
                .filter(each -> each.symbol.equals(symbol))
                .findAny()
                .orElse(null);
    }

    /** The one that is true where this is false. */
    public Comparison negated() {
        return switch (this) {
            case EQUAL -> UNEQUAL;
            case UNEQUAL -> EQUAL;
            case LESS -> AT_LEAST;
            case AT_MOST -> GREATER;
            case GREATER -> AT_MOST;
            case AT_LEAST -> LESS;
        };
    }

    /** The same with its sides exchanged. */
    public Comparison mirrored() {
        return switch (this) {
            case EQUAL, UNEQUAL -> this;
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
        };
    }

    public boolean isOrdering() {
        return this != EQUAL && this != UNEQUAL;
    }

    boolean holds(int order) {
        return switch (this) {
            case EQUAL -> order == 0;
            case UNEQUAL -> order != 0;
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
        };
    }

    /** What a row must meet for {@code column op constant} to be true. An ordering needs an order that is known. */
    public Condition condition(ColumnAxis axis, Constant constant, @Nullable String zone) {
        if (constant.isNull()) {
            return Condition.NEVER;
        }
        String text = constant.text();
        Span span = text == null ? null : axis.domain().read(text, constant.type(), zone);
        if (span == null
                || (this == UNEQUAL && !(span.isExact() && axis.domain().isExact()))) {
            return new Condition.Nullness(axis.column(), false);
        }
        boolean closed = !span.isExact() || this == AT_MOST || this == AT_LEAST;
        return switch (this) {
            case EQUAL ->
                span.isExact()
                        ? new Condition.Among(axis, Set.of(span.low()), true)
                        : new Condition.Within(axis, span.low(), true, span.high(), true);
            case UNEQUAL -> new Condition.Among(axis, Set.of(span.low()), false);
            case LESS, AT_MOST -> new Condition.Within(axis, null, false, span.high(), closed);
            case GREATER, AT_LEAST -> new Condition.Within(axis, span.low(), closed, null, false);
        };
    }

    /** The same for {@code op ANY} or {@code op ALL} of several constants. */
    public Condition condition(ColumnAxis axis, boolean all, List<Constant> constants, @Nullable String zone) {
        // PostgreSQL first brings the members to one type, which can change those of another.
        long kinds = constants.stream()
                .filter(each -> each.text() != null || !each.isNull())
                .map(each -> each.text() == null ? -1 : family(each.type(), axis.domain()))
                .distinct()
                .count();
        if (kinds > 1) {
            return Condition.ALWAYS;
        }
        return Condition.of(
                all, constants.stream().map(each -> condition(axis, each, zone)).toList());
    }

    private static long family(long type, Domain domain) {
        if (type == Types.UNTYPED) {
            return domain.type();
        }
        return Types.isExact(type) ? Types.NUMERIC : Types.isText(type) ? Types.TEXT : type;
    }
}
