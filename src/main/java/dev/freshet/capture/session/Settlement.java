package dev.freshet.capture.session;

import java.util.function.BooleanSupplier;

/** Becomes true when the writes that a read may have seen have committed. */
final class Settlement implements BooleanSupplier {
    static final BooleanSupplier NOTHING_WRITTEN = () -> true;

    private volatile boolean committed;

    void commit() {
        committed = true;
    }

    @Override
    public boolean getAsBoolean() {
        return committed;
    }
}
