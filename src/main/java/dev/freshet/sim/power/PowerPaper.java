package dev.freshet.sim.power;

import static dev.freshet.sim.Tolerance.around;
import static dev.freshet.sim.Tolerance.atLeast;
import static dev.freshet.sim.Tolerance.atMost;
import static dev.freshet.sim.power.Readings.EARLY_STRETCH;
import static dev.freshet.sim.power.Readings.ENERGY;
import static dev.freshet.sim.power.Readings.HITS;
import static dev.freshet.sim.power.Readings.LIFE;
import static dev.freshet.sim.power.Readings.PREFETCHES;
import static dev.freshet.sim.power.Readings.SHORTEST_LIFE;
import static dev.freshet.sim.power.Readings.STRETCH;

import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Runs;
import dev.freshet.sim.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The paper has no figures, so each of its statements is a claim with a least effect. */
public final class PowerPaper implements Experiment {
    private static final String ENERGY_AXIS = "Energy for a query (mJ)";
    private static final String STRETCH_AXIS = "Mean stretch";

    /** So many marked pages are a fixed policy that is neither bold nor thrifty. */
    private static final int MIDDLING = 5;

    private static final double DEAR_UPLINK = 20;
    private static final double HOUR = 3600;

    @Override
    public Paper paper() {
        return new Paper("002", "Cao", "Power-Aware Cache Management in Mobile Environments");
    }

    @Override
    public List<Parameter> parameters() {
        return Setup.ALL;
    }

    @Override
    public void plan(Plan plan) {
        Figure ours =
                plan.figure("trade-off", "Stretch against energy, with Freshet's delivery", ENERGY_AXIS, STRETCH_AXIS);
        Figure papers = plan.figure(
                "trade-off-listed", "Stretch against energy, with the paper's delivery", ENERGY_AXIS, STRETCH_AXIS);
        tradeOff(plan, Delivery.FRESHET, "Freshet's delivery: ", ours.closeUp().featured());
        tradeOff(
                plan,
                Delivery.LISTED,
                "The paper's delivery: ",
                papers.closeUp().featured());
        batteries(plan, ours);
        workingDay(plan);
        turningPoints(plan);
        plan.claim(
                "Stretch under VP saved by Freshet's delivery over the paper's",
                "not in the paper",
                atLeast(50),
                steady(plan, Delivery.FRESHET, Marking.VP, plan.values())
                        .get(STRETCH)
                        .percentBelow(steady(plan, Delivery.LISTED, Marking.VP, plan.values())
                                .get(STRETCH)),
                "%",
                "");
    }

    /** Sections 3.1 and 3.2. */
    private static void tradeOff(Plan plan, Delivery delivery, String where, Figure figure) {
        Values values = plan.values();
        Runs none = steady(plan, delivery, Marking.NONE, values);
        Runs all = steady(plan, delivery, Marking.ALL, values);
        Runs vp = steady(plan, delivery, Marking.VP, values);
        List<Runs> par = along(plan, delivery, Marking.PAR, Setup.BETA, 1, 2, 4);
        List<Runs> valued = along(plan, delivery, Marking.VP, Setup.MARKED, 2, MIDDLING, 15, 50);
        List<Runs> mostRead = along(plan, delivery, Marking.MOST_READ, Setup.MARKED, 2, MIDDLING, 15, 50);
        draw(figure, "No prefetch", List.of(none));
        draw(figure, "Every page", List.of(all));
        draw(figure, "PAR, by beta", par);
        draw(figure, "VP, by Np", valued);
        draw(figure, "Most read, by Np", mostRead);

        plan.headline(plan.claim(
                where + "stretch saved by VP over no prefetch",
                "less delay",
                atLeast(5),
                vp.get(STRETCH).percentBelow(none.get(STRETCH)),
                "%",
                "Most misses are of pages without an entry, which no policy prefetches. VP gains 3 or 4 "
                        + "points of hits, and prefetching every page under 10."));
        plan.headline(plan.claim(
                where + "energy added by prefetching every page",
                "more power",
                atLeast(5),
                all.get(ENERGY).percentAbove(none.get(ENERGY)),
                "%",
                ""));
        plan.claim(
                where + "energy saved by PAR at its least beta over every page",
                "less power",
                atLeast(5),
                par.get(0).get(ENERGY).percentBelow(all.get(ENERGY)),
                "%",
                "");
        plan.claim(
                where + "hits gained by PAR from its least beta to its greatest",
                "more hits",
                atLeast(1),
                par.get(par.size() - 1).get(HITS).combine(par.get(0).get(HITS), (a, b) -> a - b),
                " points",
                "");
        List<Measure> gains = IntStream.range(0, valued.size())
                .mapToObj(at -> valued.get(at)
                        .get(STRETCH)
                        .percentBelow(mostRead.get(at).get(STRETCH)))
                .toList();
        plan.claim(
                where + "stretch saved by VP over the most read pages, mean over Np",
                "VP is best (Theorem 1)",
                atLeast(0),
                Measure.mean(gains),
                "%",
                "For the same Np, VP marks pages that seldom change, and so prefetches far less: at 15, a "
                        + "sixth as many pages. For each prefetch it saves more stretch.");
    }

    /** Section 3.3. A target that no policy could meet counts as the nearest that one could. */
    private static void batteries(Plan plan, Figure tradeOff) {
        Values values = plan.values();
        Runs none = drained(plan, Marking.NONE, values);
        Runs vp = drained(plan, Marking.VP, values);
        Runs middling = drained(plan, Marking.VP, values.with(Setup.MARKED, MIDDLING));
        Runs byLevel = drained(plan, Marking.AVP_P, values);
        Figure figure = plan.figure("battery-life", "Battery life under AVP_T", "Target (s)", "Battery life (s)")
                .closeUp()
                .featured();
        List<Measure> errors = new ArrayList<>();
        List<Measure> shortfalls = new ArrayList<>();
        for (double target : plan.sweep(Setup.TARGET, 9000, 10_000, 11_000, 12_000)) {
            Runs runs = drained(plan, Marking.AVP_T, values.with(Setup.TARGET, target));
            Measure within =
                    vp.get(LIFE).combine(none.get(LIFE), (least, most) -> Math.min(most, Math.max(least, target)));
            errors.add(runs.get(LIFE).percentAbove(within).map(Math::abs));
            shortfalls.add(runs.get(SHORTEST_LIFE).percentBelow(within));
            figure.point("Target", target, Measure.constant(target))
                    .point("AVP_T, mean", target, runs.get(LIFE))
                    .point("AVP_T, shortest", target, runs.get(SHORTEST_LIFE))
                    .point("No prefetch", target, none.get(LIFE))
                    .point("VP", target, vp.get(LIFE))
                    .point("AVP_P", target, byLevel.get(LIFE));
            draw(tradeOff, "AVP_T, by target", List.of(runs));
        }
        draw(tradeOff, "AVP_P", List.of(byLevel));

        plan.headline(plan.claim(
                "AVP_T's mean battery life off its target, at the worst target",
                "reaches the target",
                atMost(3),
                Measure.max(errors),
                "%",
                "By chance, single batteries last up to a tenth more or less than the mean, so near either "
                        + "end of the range some cannot meet the target under any Np."));
        plan.claim(
                "AVP_T's shortest battery life below its target, mean over the targets",
                "reaches the target",
                atMost(5),
                Measure.mean(shortfalls),
                "%",
                "Near either end of the range an unlucky device falls short whatever it does: without any "
                        + "prefetch, the shortest life is a tenth below the mean.");
        plan.headline(plan.claim(
                "Battery life added by AVP_P over VP",
                "longer",
                atLeast(2),
                byLevel.get(LIFE).percentAbove(vp.get(LIFE)),
                "%",
                ""));
        plan.claim(
                "Stretch above half a charge saved by AVP_P over a fixed Np of 5",
                "less delay",
                atLeast(2),
                byLevel.get(EARLY_STRETCH).percentBelow(middling.get(EARLY_STRETCH)),
                "%",
                "");
    }

    /** The default of {@code freshet.prefetch.target-time}, on a battery that puts it midway between VP and no prefetch. */
    private static void workingDay(Plan plan) {
        Values values = plan.values()
                .with(Setup.TARGET, 8 * HOUR)
                .with(Setup.BATTERY, 2.6 * plan.values().get(Setup.BATTERY));
        plan.headline(plan.claim(
                "AVP_T's mean battery life with a target of 8 h, midway in what is possible",
                "reaches the target",
                around(8, 0.24),
                drained(plan, Marking.AVP_T, values).get(LIFE).times(1 / HOUR),
                " h",
                ""));
    }

    /** Section 4: the optimal point, and the terminating point. */
    private static void turningPoints(Plan plan) {
        Values values = plan.values();
        Values dear = values.with(Setup.SEND_BYTE, DEAR_UPLINK * values.get(Setup.SEND_BYTE))
                .with(Setup.SEND_PACKET, DEAR_UPLINK * values.get(Setup.SEND_PACKET));
        plan.claim(
                "Energy saved by VP with an Np of 5, where sending costs 20 times as much",
                "prefetch saves power",
                atLeast(1),
                steady(plan, Delivery.LISTED, Marking.VP, dear.with(Setup.MARKED, MIDDLING))
                        .get(ENERGY)
                        .percentBelow(steady(plan, Delivery.LISTED, Marking.NONE, dear)
                                .get(ENERGY)),
                "%",
                "");

        Runs all = steady(plan, Delivery.PRIORITY, Marking.ALL, values);
        Runs vp = steady(plan, Delivery.PRIORITY, Marking.VP, values);
        plan.figure(
                        "prefetches",
                        "Prefetches where hits wait for reports and misses have priority",
                        "Policy",
                        "Prefetches for a query")
                .bar("Prefetches", "Every page", all.get(PREFETCHES))
                .bar("Prefetches", "VP", vp.get(PREFETCHES));
        plan.claim(
                "Stretch added by prefetching pages of negative value, with priority requests",
                "more stretch",
                atLeast(2),
                all.get(STRETCH).percentAbove(vp.get(STRETCH)),
                "%",
                "");
    }

    private static List<Runs> along(
            Plan plan, Delivery delivery, Marking marking, Parameter parameter, double... points) {
        return plan.sweep(parameter, points).stream()
                .map(point -> steady(plan, delivery, marking, plan.values().with(parameter, point)))
                .toList();
    }

    private static Runs steady(Plan plan, Delivery delivery, Marking marking, Values values) {
        return plan.runs(new PowerCell(delivery, marking, false), values);
    }

    private static Runs drained(Plan plan, Marking marking, Values values) {
        return plan.runs(new PowerCell(Delivery.FRESHET, marking, true), values);
    }

    private static void draw(Figure figure, String series, List<Runs> points) {
        points.forEach(runs -> figure.point(series, runs.get(ENERGY), runs.get(STRETCH)));
    }
}
