/**
 * The simulator's frame: a virtual clock, seeded streams, an oracle, and what an experiment is.
 *
 * <p>An experiment lives in a subpackage, and is one line in {@code sim.papers.Papers}. It drives the production
 * classes, with {@code trial.loop()} as their {@code Ticker}; only baselines and physical models are its own. It
 * has two parts. A {@link dev.freshet.sim.Model} does one run:
 *
 * <pre>{@code
 * record Cell(Scheme scheme) implements Model {
 *     public Cost cost(Values values) {
 *         return new Cost(values.get(CLIENTS) * values.get(DURATION) * 1e-6, values.get(CLIENTS) * 200_000);
 *     }
 *
 *     public void run(Values values, Trial trial) {
 *         Dice updates = trial.dice("updates");
 *         trial.loop().poisson(2, updates, () -> trial.oracle().update(updates.hotOrCold(1000, 100, 0.9)));
 *         // A copy keeps oracle.version(page). Each answer calls oracle.served(page, version, askedNanos).
 *         trial.loop().runFor(values.get(DURATION));
 *         trial.record("delay", waited / answers);
 *     }
 * }
 * }</pre>
 *
 * <p>An {@link dev.freshet.sim.Experiment} lists the parameters, and plans. A {@link dev.freshet.sim.Measure} is a
 * promise of one number for each seed, from which the frame makes a mean and a 95% confidence interval:
 *
 * <pre>{@code
 * static final Parameter CLIENTS = Parameter.whole("clients", 100, 1, 10_000, "Clients in the cell.");
 * static final Parameter DURATION = Parameter.real("duration", 5000, 1, 1e6, "Seconds measured.").whenShort(200);
 *
 * public void plan(Plan plan) {
 *     Figure figure = plan.figure("delay", "Delay by clients", "Clients", "Delay (s)").featured();
 *     for (double clients : plan.sweep(CLIENTS, 20, 60, 100)) {
 *         Runs runs = plan.runs(new Cell(TS), plan.values().with(CLIENTS, clients));
 *         figure.point("TS", clients, runs.get("delay"));
 *     }
 *     Measure ts = plan.runs(new Cell(TS), plan.values()).get("delay");
 *     Measure uir = plan.runs(new Cell(UIR), plan.values()).get("delay");
 *     plan.claim("Delay of UIR over that of TS", "a fifth", Tolerance.around(0.2, 0.05), uir.over(ts), "", "Why not.");
 * }
 * }</pre>
 *
 * <p>The same seed must give the same bytes. So draw only from {@code trial.dice}, keep no static state, prefer
 * {@code StrictMath}, format with {@code Locale.ROOT}, and never iterate over {@code Set.of}, {@code Map.of}, or a
 * hash table keyed by enums or identities. A paper has about 50 seconds of one core for all its runs under the
 * default five seeds, and a second or two in the short run, which has two. {@code SimulateCommandTest} gives every listed
 * experiment a short run. A model's own test can call {@code model.run(Values.defaults(...), new Trial(1))}.
 *
 * <p>The names {@code all}, {@code out}, {@code seed}, {@code seeds}, {@code short}, {@code threads}, {@code docs},
 * {@code paper} and {@code access-log} are the command's own. Try an experiment with
 * {@code freshet simulate 003 --short --out DIR}.
 */
@NullMarked
package dev.freshet.sim;

import org.jspecify.annotations.NullMarked;
