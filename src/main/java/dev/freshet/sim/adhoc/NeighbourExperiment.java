package dev.freshet.sim.adhoc;

import com.google.common.collect.Lists;
import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Runs;
import dev.freshet.sim.Tolerance;
import java.util.List;

/** The figures and claims of Leu, Hung and Lin, at the parameters of their Table 1. */
public final class NeighbourExperiment implements Experiment {
    static final Parameter NODES = Parameter.whole("nodes", 50, 2, 500, "Moving nodes, of which one is the server.");
    static final Parameter WIDTH = Parameter.real("width", 1500, 1, 100_000, "Metres from west to east.");
    static final Parameter HEIGHT = Parameter.real("height", 1000, 1, 100_000, "Metres from south to north.");
    static final Parameter RANGE = Parameter.real("radio-range", 250, 1, 100_000, "Metres that a radio reaches.");
    static final Parameter SPEED = Parameter.real("speed", 2, 0, 50, "Metres that a node moves in a second.");
    static final Parameter BIT_RATE =
            Parameter.real("radio-rate", 2e6, 1e4, 1e10, "Bits that a radio sends in a second.");
    static final Parameter PAGES = Parameter.whole("pages", 1000, 1, 100_000, "Pages at the server.");
    static final Parameter PAGE_BYTES = Parameter.whole("page-bytes", 10_000, 8, 1_000_000, "Bytes in a page.");
    static final Parameter CACHE = Parameter.whole("cache-pages", 50, 1, 100_000, "Pages that a node keeps.");
    static final Parameter SKEW =
            Parameter.real("skew", 0.8, 0, 2, "The exponent of Zipf's law, by which pages are read.");
    static final Parameter QUERY_GAP =
            Parameter.real("query-gap", 80, 1, 10_000, "Mean seconds between a node's queries.");
    static final Parameter UPDATE_GAP =
            Parameter.real("update-gap", 80, 0.01, 10_000, "Mean seconds between updates, each of 5 to 15 pages.");
    static final Parameter WARM_UP = Parameter.real("warm-up", 5000, 0, 1e6, "Seconds before measuring starts.")
            .whenShort(500);
    static final Parameter DURATION =
            Parameter.real("duration", 5000, 1, 1e6, "Seconds measured.").whenShort(500);

    private static final double THIRD = 100 / 3.0;

    /** In points of a percentage that the paper calls "about" or "almost". */
    private static final double MARGIN = 10;

    @Override
    public Paper paper() {
        return new Paper(
                "004", "Leu, Hung and Lin", "A New Cache Invalidation and Searching Policy for Mobile Ad Hoc Networks");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                NODES,
                WIDTH,
                HEIGHT,
                RANGE,
                SPEED,
                BIT_RATE,
                PAGES,
                PAGE_BYTES,
                CACHE,
                SKEW,
                QUERY_GAP,
                UPDATE_GAP,
                WARM_UP,
                DURATION);
    }

    @Override
    public void plan(Plan plan) {
        figure(plan, "hops", "Distance to the copy", "Hops").featured();
        figure(plan, "delay", "Time to answer a query", "Delay (s)");
        figure(plan, "server-energy", "The server's energy for a query", "Energy (mJ)");
        figure(plan, "client-energy", "All clients' energy for a query", "Energy (mJ)")
                .featured();
        figure(plan, "packets", "Packets for a query", "Packets");
        figure(plan, "from-server", "Queries that the server answered itself", "Share (%)");

        Runs acod = plan.runs(Scheme.ACOD, plan.values());
        Runs ncis = plan.runs(Scheme.NCIS, plan.values());
        Runs paths = plan.runs(Scheme.NCIS_WITH_CACHE_PATH, plan.values());
        plan.claim(
                "Fewer hops under NCIS than under ACOD",
                "about 33.3%",
                Tolerance.around(THIRD, MARGIN),
                saving("hops", ncis, acod),
                "%",
                "The paper gives one figure for all update rates below 11. Here the gain grows as the rate falls, and is 26% at a rate of 4. The paper does not say how nodes move or what they evict, and both decide how near a copy is.");
        plan.claim(
                "Less delay under NCIS than under ACOD",
                "33.3%",
                Tolerance.around(THIRD, MARGIN),
                saving("delay", ncis, acod),
                "%",
                "The model's channel has no collisions, which would slow ACOD's floods most.");
        plan.claim(
                "Less server energy under NCIS than under ACOD",
                "almost 50%",
                Tolerance.around(50, MARGIN),
                saving("server-energy", ncis, acod),
                "%",
                "The paper does not say what ACOD's server sends along a path that has no copy. Here it acknowledges, and sends the page once; a page along every such path would cost it more.");
        plan.claim(
                "Less client energy under NCIS than under ACOD",
                "about 50%",
                Tolerance.around(50, MARGIN),
                saving("client-energy", ncis, acod),
                "%",
                "The paper finds that broadcasts dominate. By its own Table 2, one hop of a page costs 25 mJ, and a small broadcast 0.5 mJ and 0.1 mJ for each listener, so pages weigh more here. Its floods may have been wider, or have included AODV's search for routes, which the model leaves out.");
        plan.claim(
                "Fewer packets with CachePath",
                "fewer",
                Tolerance.atLeast(1),
                saving("packets", paths, ncis),
                "%",
                "A remembered path often leads to a node that has since evicted the page.");
        plan.claim(
                "Less client energy with CachePath",
                "less",
                Tolerance.atLeast(1),
                saving("client-energy", paths, ncis),
                "%",
                "A remembered path spares a search, but need not lead to the nearest copy. Pages travel 1.82 hops in place of 1.62, which costs more than the searches did.");
    }

    private static Measure saving(String reading, Runs scheme, Runs baseline) {
        return scheme.get(reading).percentBelow(baseline.get(reading));
    }

    private static Figure figure(Plan plan, String reading, String title, String unit) {
        Figure figure = plan.figure(reading, title, "Pages updated between a node's queries", unit)
                .logX();
        for (Scheme scheme : Scheme.values()) {
            for (double gap : Lists.reverse(plan.sweep(UPDATE_GAP, 0.1, 1, 10, 80, 200))) {
                double updated = plan.values().get(QUERY_GAP) / gap * World.MEAN_PAGES_UPDATED;
                figure.point(
                        scheme.toString(),
                        updated,
                        plan.runs(scheme, plan.values().with(UPDATE_GAP, gap)).get(reading));
            }
        }
        return figure;
    }
}
