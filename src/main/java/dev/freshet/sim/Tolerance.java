package dev.freshet.sim;

/** The measured means at which a claim holds, ends included. It is fixed before the claim is first run. */
public record Tolerance(double low, double high) {
    public static Tolerance around(double published, double margin) {
        return new Tolerance(published - margin, published + margin);
    }

    public static Tolerance between(double low, double high) {
        return new Tolerance(low, high);
    }

    public static Tolerance atLeast(double low) {
        return new Tolerance(low, Double.POSITIVE_INFINITY);
    }

    public static Tolerance atMost(double high) {
        return new Tolerance(Double.NEGATIVE_INFINITY, high);
    }

    public boolean admits(double measured) {
        return measured >= low && measured <= high;
    }
}
