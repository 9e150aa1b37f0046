package dev.freshet.sim.output;

import dev.freshet.sim.Claim;
import dev.freshet.sim.Estimate;
import dev.freshet.sim.Tolerance;
import dev.freshet.sim.plot.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A claim beside what was measured.
 *
 * @param asInPaper whether the run was of full length, at the paper's own parameters
 */
public record Verdict(Claim claim, Estimate estimate, boolean asInPaper) {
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

    /** Both numbers end at the margin's first or second digit, unless the mean would then cross its tolerance. */
    String measuredWithMargin() {
        if (!(estimate.margin() > 1e-9 * Math.abs(estimate.mean()))) {
            return measured();
        }
        int own = new BigDecimal(mean()).scale();
        int first = -(int) Math.floor(StrictMath.log10(estimate.margin()));
        int places = Math.max(0, Math.max(first, Math.min(own, first + 1)));
        if (claim.tolerance().admits(Double.parseDouble(fixed(estimate.mean(), places))) != holds()) {
            places = Math.max(places, own);
        }
        return fixed(estimate.mean(), places) + " ± " + fixed(estimate.margin(), places) + claim.unit();
    }

    String tolerance() {
        Tolerance range = claim.tolerance();
        String low = Numbers.plain(range.low(), 4);
        String high = Numbers.plain(range.high(), 4);
        String bounds = low.isEmpty() ? "at most " + high : high.isEmpty() ? "at least " + low : low + " to " + high;
        return (low.equals(high) ? low : bounds) + claim.unit();
    }

    String reason() {
        if (Double.isNaN(estimate.mean())) {
            return "Some run gave no value for this; a longer one may.";
        }
        if (holds()) {
            return "";
        }
        if (!asInPaper) {
            return "This run was short, or flags changed the paper's parameters.";
        }
        return claim.reason().isEmpty()
                ? "No difference from the paper is known here; more --seeds will show whether it is chance."
                : claim.reason();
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
