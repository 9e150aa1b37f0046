package dev.freshet.footprint.value;

import org.jspecify.annotations.Nullable;

/** The values that a constant may stand for, both ends included. */
record Span(Value low, Value high) {
    static @Nullable Span of(@Nullable Value value) {
        return value == null ? null : new Span(value, value);
    }

    boolean isExact() {
        return low.equals(high);
    }
}
