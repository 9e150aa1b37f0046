package dev.freshet.sim.counters;

import static dev.freshet.sim.Tolerance.around;
import static dev.freshet.sim.Tolerance.atLeast;
import static dev.freshet.sim.Tolerance.atMost;
import static dev.freshet.sim.counters.Cell.DELAY;
import static dev.freshet.sim.counters.Cell.HITS;
import static dev.freshet.sim.counters.Cell.OVERHEAD;
import static dev.freshet.sim.counters.Cell.THROUGHPUT;
import static dev.freshet.sim.counters.Cell.UPLINK;
import static dev.freshet.sim.counters.Scheme.BS;
import static dev.freshet.sim.counters.Scheme.COMPACT;
import static dev.freshet.sim.counters.Scheme.COUNTERS;
import static dev.freshet.sim.counters.Scheme.DELTAS;
import static dev.freshet.sim.counters.Scheme.REPLICATED;
import static dev.freshet.sim.counters.Scheme.TS;

import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Values;
import java.util.List;

/** The paper's Figures 5 to 12, and the results that its text gives of them. */
public final class CounterPaper implements Experiment {
    private static final String UPDATE_AXIS = "Mean time between updates (s)";
    private static final String NOT_THE_PAPERS = "not in the paper";
    private static final String REPLACED_TOO_SOON =
            "The paper's rule replaces invalid entries first, so a hot page loses its entry while its "
                    + "push waits on the full channel. With plain LRU (--invalid-first 0) about 97 are answered.";

    private static final String PUSHED_FIRST =
            "This order answers more than published, and pushes that queue with the replies far fewer. The paper"
                    + " describes both, and does not say which its figure used.";

    @Override
    public Paper paper() {
        return new Paper("000", "Cao", "On Improving the Performance of Cache Invalidation in Mobile Environments");
    }

    @Override
    public List<Parameter> parameters() {
        return Setup.ALL;
    }

    @Override
    public void plan(Plan plan) {
        byUpdates(plan);
        byThinkTime(plan);
        hits(plan);
        bySize(plan);
        byAbsence(plan);
        overhead(plan);
        byFailures(plan);
    }

    /** Figures 6 and 10. */
    private static void byUpdates(Plan plan) {
        Sweep sweep = Sweep.of(plan, plan.values(), Setup.UPDATE_GAP, UPDATE_AXIS, 1, 10, 100, 1000, 10_000);
        Scheme[] schemes = {TS, BS, COUNTERS, DELTAS};
        sweep.figure("delay-by-updates", "Delay by update rate", DELAY, schemes)
                .logX()
                .featured();
        sweep.figure("throughput-by-updates", "Throughput by update rate", THROUGHPUT, schemes)
                .logX();
        sweep.figure("uplink-by-updates", "Uplink messages by update rate", UPLINK, schemes)
                .logX();

        plan.headline(plan.claim(
                "Delay of TS over Freshet's, mean over the update rates",
                "5 times",
                around(5, 1.25),
                Measure.mean(sweep.ratios(TS, COUNTERS, DELAY)),
                "",
                ""));
        plan.headline(plan.claim(
                "Delay of BS over Freshet's, mean over the update rates",
                "5 times",
                around(5, 1.25),
                Measure.mean(sweep.ratios(BS, COUNTERS, DELAY)),
                "",
                ""));
        plan.claim(
                "Delay with an update every 10,000 s",
                "about 2 s",
                around(2, 0.5),
                sweep.at(COUNTERS, 10_000, DELAY),
                " s",
                "");
        plan.claim(
                "Delay with an update every second",
                "almost 4 s",
                around(4, 1),
                sweep.at(COUNTERS, 1, DELAY),
                " s",
                "A client that was away has missed the pushes, so hits fall from 75% to about 60%, and it must wait"
                        + " for an IR. Without disconnections (--away-chance 0) the delay is 3.3 s.");
        plan.claim(
                "Least delay of TS and BS at any update rate",
                "over 10 s",
                atLeast(10),
                Measure.min(sweep.along(TS, DELAY)).combine(Measure.min(sweep.along(BS, DELAY)), Math::min),
                " s",
                "");
        plan.claim(
                "Freshet's uplink messages over those of TS, at the worst update rate",
                "fewer",
                atMost(1),
                Measure.max(sweep.ratios(COUNTERS, TS, UPLINK)),
                "",
                "");
        plan.headline(plan.claim(
                "Delay saved by polling for deltas in place of waiting for a UIR, mean over the update rates",
                NOT_THE_PAPERS,
                atLeast(50),
                Measure.mean(sweep.ratios(DELTAS, COUNTERS, DELAY)).percentBelow(Measure.constant(1)),
                "%",
                ""));
    }

    /** Figure 7. The paper's section 4.1 queues pushes with the replies, but its Figure 3 sends them first. */
    private static void byThinkTime(Plan plan) {
        Values base = plan.values().with(Setup.UPDATE_GAP, 10).with(Setup.AWAY_CHANCE, 0);
        Sweep sweep = Sweep.of(plan, base, Setup.THINK, "Mean think time (s)", 0, 25, 100);
        Sweep pushFirst = sweep.with(Setup.PUSH_FIRST, 1);
        Figure figure =
                sweep.figure("throughput-by-think-time", "Throughput by think time", THROUGHPUT, TS, BS, COUNTERS);
        pushFirst.draw(figure.featured(), "Freshet, pushes first", COUNTERS, THROUGHPUT);
        sweep.with(Setup.INVALID_FIRST, 0).draw(figure, "Freshet, plain LRU", COUNTERS, THROUGHPUT);
        sweep.figure("delay-by-think-time", "Delay by think time", DELAY, TS, BS, COUNTERS);

        Measure ours = sweep.at(COUNTERS, 0, THROUGHPUT);
        Measure ts = sweep.at(TS, 0, THROUGHPUT);
        plan.headline(plan.claim(
                "Queries in an interval with no think time",
                "about 105",
                around(105, 10.5),
                ours,
                "",
                REPLACED_TOO_SOON));
        plan.headline(plan.claim(
                "Queries in an interval with no think time, under TS", "about 32", around(32, 3.2), ts, "", ""));
        plan.claim(
                "Throughput over that of TS with no think time",
                "3.5 times",
                around(3.5, 0.5),
                ours.over(ts),
                "",
                REPLACED_TOO_SOON);
        Measure first = pushFirst.at(COUNTERS, 0, THROUGHPUT);
        plan.headline(plan.claim(
                "Queries in an interval with no think time, and pushes sent first",
                "about 105",
                around(105, 10.5),
                first,
                "",
                PUSHED_FIRST));
        plan.claim(
                "Throughput over that of TS with no think time, and pushes sent first",
                "3.5 times",
                around(3.5, 0.5),
                first.over(ts),
                "",
                PUSHED_FIRST);
        plan.claim(
                "Queries in an interval with 25 s of think time",
                "about 72",
                around(72, 7.2),
                sweep.at(COUNTERS, 25, THROUGHPUT),
                "",
                "");
    }

    /** Figure 5. */
    private static void hits(Plan plan) {
        Sweep away =
                Sweep.of(plan, plan.values().with(Setup.THINK, 100), Setup.UPDATE_GAP, UPDATE_AXIS, 1, 100, 10_000);
        Sweep connected = away.with(Setup.AWAY_CHANCE, 0);
        Figure figure = connected
                .figure("hits", "Hits by update rate and cache size", HITS)
                .logX()
                .featured();
        for (Scheme scheme : List.of(TS, COUNTERS)) {
            for (int cache : List.of(50, 300)) {
                connected.with(Setup.CACHE, cache).draw(figure, scheme.label + ", " + cache + " pages", scheme, HITS);
            }
        }
        away.figure("hits-with-disconnections", "Hits by update rate, with disconnections", HITS, TS, COUNTERS)
                .logX();

        Sweep large = connected.with(Setup.CACHE, 300);
        plan.headline(
                plan.claim(
                        "Hits with an update every second and 300 pages cached",
                        "about 80% (82%)",
                        around(82, 5),
                        large.at(COUNTERS, 1, HITS),
                        "%",
                        "A hot page changes every 150 s and is pushed only after the next IR, so a query that a UIR answers may find it invalid."));
        plan.headline(plan.claim(
                "Hits with an update every second and 300 pages cached, under TS",
                "near 0",
                atMost(5),
                large.at(TS, 1, HITS),
                "%",
                ""));
        plan.claim(
                "Hits with an update every second and 50 pages cached",
                "57%",
                around(57, 5),
                connected.with(Setup.CACHE, 50).at(COUNTERS, 1, HITS),
                "%",
                "");
        plan.claim(
                "Hits above those of TS with an update every 10,000 s",
                "similar",
                around(0, 3),
                minus(large.at(COUNTERS, 10_000, HITS), large.at(TS, 10_000, HITS)),
                " points",
                "");
        plan.claim(
                "Hits lost to disconnections with an update every 100 s",
                "few",
                atMost(5),
                minus(connected.at(COUNTERS, 100, HITS), away.at(COUNTERS, 100, HITS)),
                " points",
                "Clients are away for 30% of the time, and a page that changes then is not pushed again. A "
                        + "window that no absence outlasts (--window 1000) loses as many.");
    }

    /** Figure 8. */
    private static void bySize(Plan plan) {
        Sweep sweep = Sweep.of(
                plan, plan.values().with(Setup.THINK, 25), Setup.PAGES, "Pages in the database", 1000, 60_000, 90_000);
        sweep.figure("throughput-by-size", "Throughput by database size", THROUGHPUT, TS, BS, COUNTERS);
        sweep.figure("delay-by-size", "Delay by database size", DELAY, TS, BS, COUNTERS)
                .logY();

        plan.claim(
                "Throughput of BS lost from 1,000 pages to 90,000",
                "almost all",
                atLeast(80),
                sweep.at(BS, 90_000, THROUGHPUT).percentBelow(sweep.at(BS, 1000, THROUGHPUT)),
                "%",
                "");
        plan.claim(
                "Freshet's throughput lost from 1,000 pages to 90,000",
                "little",
                around(0, 10),
                sweep.at(COUNTERS, 90_000, THROUGHPUT).percentBelow(sweep.at(COUNTERS, 1000, THROUGHPUT)),
                "%",
                "");
    }

    /** Figure 9. */
    private static void byAbsence(Plan plan) {
        Sweep sweep =
                Sweep.of(plan, plan.values().with(Setup.THINK, 25), Setup.AWAY, "Mean disconnection (s)", 0, 200, 400);
        sweep.figure("delay-by-disconnection", "Delay by disconnection time", DELAY, TS, BS, COUNTERS);
        sweep.figure("throughput-by-disconnection", "Throughput by disconnection time", THROUGHPUT, TS, BS, COUNTERS);

        plan.claim(
                "Delay of TS with disconnections of 200 s",
                "almost 20 s",
                around(20, 5),
                sweep.at(TS, 200, DELAY),
                " s",
                "");
        plan.claim(
                "Freshet's delay added by disconnections of 400 s",
                "little",
                around(0, 25),
                sweep.at(COUNTERS, 400, DELAY).percentAbove(sweep.at(COUNTERS, 0, DELAY)),
                "%",
                "");
    }

    /** Figure 11. */
    private static void overhead(Plan plan) {
        Values base = plan.values().with(Setup.THINK, 100).with(Setup.AWAY_CHANCE, 0);
        Sweep sweep = Sweep.of(plan, base, Setup.UPDATE_GAP, UPDATE_AXIS, 0.3, 3, 100);
        sweep.figure("overhead", "Air time of reports by update rate", OVERHEAD, TS, REPLICATED, COUNTERS, COMPACT)
                .logX();

        Measure ours = sweep.at(COUNTERS, 0.3, OVERHEAD);
        plan.claim(
                "Air time of reports with an update every 0.3 s",
                "about 20%",
                around(20, 5),
                ours,
                "%",
                "Freshet reports only pages that it holds, and the channel can fetch few again at this rate. "
                        + "TS takes 13%; it would take 21% if it listed each update and not each page.");
        plan.claim(
                "Air time of replicated IRs with an update every 0.3 s",
                "all",
                atLeast(90),
                sweep.at(REPLICATED, 0.3, OVERHEAD),
                "%",
                "The window's 667 updates touch about 406 pages, whose 8 bytes each take 2.6 s of every 4. "
                        + "Only an IR that listed each update would fill the channel.");
        plan.claim(
                "Air time of reports saved by the compact coding, with an update every 0.3 s",
                NOT_THE_PAPERS,
                atLeast(40),
                sweep.at(COMPACT, 0.3, OVERHEAD).percentBelow(ours),
                "%",
                "");
    }

    /** Figure 12. A threshold of zero leaves the choice to the room in each round, which is the adaptive scheme. */
    private static void byFailures(Plan plan) {
        Values base = plan.values().with(Setup.THINK, 100).with(Setup.AWAY_CHANCE, 0);
        Sweep sweep = Sweep.of(plan, base, Setup.FAILED, "Clients that have failed (%)", 0, 50, 90);
        Sweep fixed = sweep.with(Setup.THRESHOLD, 20);
        Sweep adaptive = sweep.with(Setup.THRESHOLD, 0);
        Figure figure = sweep.figure("hits-by-failures", "Hits by client failures", HITS, TS);
        fixed.draw(figure, "Freshet, threshold 20", COUNTERS, HITS);
        adaptive.draw(figure, "Freshet, adaptive", COUNTERS, HITS);

        Measure ts = sweep.at(TS, 90, HITS);
        plan.claim(
                "Hits lost when half the clients fail, at a threshold of 20",
                "similar",
                around(0, 3),
                minus(fixed.at(COUNTERS, 0, HITS), fixed.at(COUNTERS, 50, HITS)),
                " points",
                "");
        plan.claim(
                "Hits above those of TS when 90% fail, at a threshold of 20",
                "similar", around(0, 3), minus(fixed.at(COUNTERS, 90, HITS), ts), " points", "");
        plan.claim(
                "Hits above those of TS when 90% fail, with the adaptive threshold",
                "much higher", atLeast(10), minus(adaptive.at(COUNTERS, 90, HITS), ts), " points", "");
    }

    private static Measure minus(Measure measure, Measure other) {
        return measure.combine(other, (a, b) -> a - b);
    }
}
