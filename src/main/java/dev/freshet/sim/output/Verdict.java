package dev.freshet.sim.output;

import dev.freshet.sim.Claim;
import dev.freshet.sim.Estimate;
import dev.freshet.sim.Tolerance;
import dev.freshet.sim.plot.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** A claim beside what was measured. */
public record Verdict(Claim claim, Estimate estimate) {
    private static final int MOST_DIGITS = 17;

    public boolean holds() {
        return claim.tolerance().admits(estimate.mean());
    }

    public String word() {
        return holds() ? "yes" : "no";
    }

    /** The mean to three digits, or to as many as keep it on its own side of the tolerance. */
    public String measured() {
        return Double.isNaN(estimate.mean()) ? "none" : mean() + claim.unit();
    }

    /** Both numbers end at the same decimal place, which shows the margin's first digit at least. */
    String measuredWithMargin() {
        if (!(estimate.margin() > 1e-9 * Math.abs(estimate.mean()))) {
            return measured();
        }
        int places =
                Math.max(new BigDecimal(mean()).scale(), new BigDecimal(Numbers.plain(estimate.margin(), 1)).scale());
        return fixed(estimate.mean(), places) + " ± " + fixed(estimate.margin(), places) + claim.unit();
    }

    String tolerance() {
        Tolerance range = claim.tolerance();
        String low = Numbers.plain(range.low(), 6);
        String high = Numbers.plain(range.high(), 6);
        String bounds = low.isEmpty() ? "at most " + high : high.isEmpty() ? "at least " + low : low + " to " + high;
        return (low.equals(high) ? low : bounds) + claim.unit();
    }

    String reason() {
        if (Double.isNaN(estimate.mean())) {
            return "Some run gave no value for this; a longer one may.";
        }
        return holds() ? "" : claim.reason();
    }

    private static String fixed(double value, int places) {
        return new BigDecimal(value).setScale(places, RoundingMode.HALF_UP).toPlainString();
    }

    private String mean() {
        int digits = Math.max(
                3,
                Numbers.plain(Math.abs(Math.rint(estimate.mean())), MOST_DIGITS).length());
        while (digits < MOST_DIGITS
                && claim.tolerance().admits(Double.parseDouble(Numbers.plain(estimate.mean(), digits))) != holds()) {
            digits++;
        }
        return Numbers.plain(estimate.mean(), digits);
    }
}
