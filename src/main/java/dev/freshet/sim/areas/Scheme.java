package dev.freshet.sim.areas;

import dev.freshet.geo.Layout;

/**
 * One way to send the cycle.
 *
 * @param depth the paper's i
 * @param bits of a single cell's filter
 * @param variable whether coarser filters are longer
 */
record Scheme(Layout.Method method, int depth, int bits, boolean variable) {
    String name() {
        return method == Layout.Method.FASM ? "FASM" : method + " (i = " + depth + ")";
    }

    Scheme withBits(int other) {
        return new Scheme(method, depth, other, variable);
    }

    /** The same with filters of variable length, which makes no difference to FASM. */
    Scheme lengthened() {
        return new Scheme(method, depth, bits, method != Layout.Method.FASM);
    }

    /** The name under which a run records one of its results for this scheme. */
    String reading(String what) {
        return what + " of " + this;
    }
}
