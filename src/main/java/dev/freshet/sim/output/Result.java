package dev.freshet.sim.output;

import dev.freshet.sim.Estimate;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Plan;
import java.util.List;

/**
 * A plan that has been run.
 *
 * @param answers how many the oracle checked
 */
public record Result(Plan plan, long seed, int seeds, long answers) {
    public List<Verdict> verdicts() {
        return plan.claims().stream()
                .map(claim -> new Verdict(claim, estimate(claim.measured()), plan.isThePapers()))
                .toList();
    }

    String number() {
        return plan.paper().number();
    }

    Estimate estimate(Measure measure) {
        return Estimate.of(measure, seeds);
    }

    String fileName(Figure figure, String extension) {
        return number() + "-" + figure.name() + "." + extension;
    }
}
