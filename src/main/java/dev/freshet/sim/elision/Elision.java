package dev.freshet.sim.elision;

import static dev.freshet.sim.elision.Workload.CACHE_SIZE;
import static dev.freshet.sim.elision.Workload.CLIENTS;
import static dev.freshet.sim.elision.Workload.DOWNLINK;
import static dev.freshet.sim.elision.Workload.PAGES;
import static dev.freshet.sim.elision.Workload.PAGE_BYTES;
import static dev.freshet.sim.elision.Workload.RECEIVE_POWER;
import static dev.freshet.sim.elision.Workload.UPDATE_RATE;

import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Runs;
import dev.freshet.sim.Tolerance;
import dev.freshet.sim.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** The paper's Figures 3, 5, 6 and 7, and Freshet's own codings beside them. A published number may be missed by a tenth. */
public final class Elision implements Experiment {
    private static final double[] CLIENT_COUNTS = {20, 50, 100, 150};
    private static final String SHARE = "U_QAU / U_all (%)";
    private static final Tolerance FORTY_TO_FORTY_SEVEN = Tolerance.between(40 * 0.9, 47 * 1.1);
    private static final Tolerance UNCHANGED = Tolerance.around(1, 0.1);

    @Override
    public Paper paper() {
        return new Paper(
                "003",
                "Chang, Hong and Ting",
                "Web-based Energy-efficient Cache Invalidation in Wireless Mobile Environment");
    }

    @Override
    public List<Parameter> parameters() {
        return Workload.PARAMETERS;
    }

    @Override
    public void plan(Plan plan) {
        falseHits(plan);
        sharePlots(plan);
        shareClaims(plan);
        energyPlots(plan);
        energyClaims(plan);
        compactClaims(plan);
    }

    private static void falseHits(Plan plan) {
        Figure figure = plan.figure(
                "false-hits",
                "False hits of the client's Bloom filter",
                "Pages held",
                "False hits (% of pages not held)");
        for (double rate : plan.sweep(UPDATE_RATE, 2, 3, 4)) {
            for (double size : plan.sweep(CACHE_SIZE, 1_000, 2_000, 3_000, 4_000, 5_000)) {
                Values values = plan.values().with(UPDATE_RATE, rate).with(CACHE_SIZE, size);
                figure.point(
                        perSecond(rate),
                        size,
                        plan.runs(new FalseHits(), values).get(FalseHits.PERCENT));
            }
        }
        plan.claim(
                "False hits of the Bloom filter at 3,000 pages and 4 updates a second",
                "very small (0.078% by formula)",
                Tolerance.atMost(0.1),
                plan.runs(new FalseHits(), plan.values().with(UPDATE_RATE, 4).with(CACHE_SIZE, 3_000))
                        .get(FalseHits.PERCENT),
                "%",
                "Four independent indexes into 65,536 counters would give 0.078%.");
    }

    private static void sharePlots(Plan plan) {
        Values base = plan.values();
        Figure byRate = plan.figure(
                "queried-by-update-rate", "Pages queried after their update, by update rate", "Clients", SHARE);
        Figure byPages =
                plan.figure("queried-by-pages", "Pages queried after their update, by size of site", "Clients", SHARE);
        Figure byClients = plan.figure("queried-by-clients", "Pages queried after their update", "Clients", SHARE)
                .featured();
        for (double clients : plan.sweep(CLIENTS, CLIENT_COUNTS)) {
            for (double rate : plan.sweep(UPDATE_RATE, 2, 3, 4)) {
                byRate.point(perSecond(rate), clients, share(plan, base.with(UPDATE_RATE, rate), clients));
            }
            for (double pages : plan.sweep(PAGES, 100_000, 150_000, 200_000)) {
                byPages.point(
                        String.format(Locale.ROOT, "%,.0f pages", pages),
                        clients,
                        share(plan, base.with(PAGES, pages), clients));
            }
            byClients.point("Every query counts", clients, share(plan, base, clients));
            byClients.point(
                    "Only cache misses count", clients, cell(plan, clients).get(Cell.QUERIED_PERCENT));
        }
        byClients.point("Published", 150, Measure.constant(13.377));
    }

    private static void shareClaims(Plan plan) {
        Values base = plan.values();
        plan.headline(plan.claim(
                "U_QAU / U_all at 150 clients",
                "13.4%",
                Tolerance.around(13.4, 1.34),
                share(plan, base, 150),
                "%",
                "The paper's tables disagree on the hot set. In closed form, Table 1's tenth of the pages gives 11.1% and"
                        + " Table 2's nine tenths give 1.5%; 13.4% would take a hot set of about 8,200 pages."));
        plan.claim(
                "U_QAU / U_all at 100 clients over that at 50",
                "proportional (2)",
                Tolerance.around(2, 0.2),
                share(plan, base, 100).over(share(plan, base, 50)),
                "",
                "The share levels off once a page is often queried twice after one update.");
        plan.claim(
                "U_QAU / U_all at 4 updates a second over that at 2, at 100 clients",
                "little effect (1)",
                UNCHANGED,
                share(plan, base.with(UPDATE_RATE, 4), 100).over(share(plan, base.with(UPDATE_RATE, 2), 100)),
                "",
                "A page that changes twice in an interval has less time left in which to be queried.");
        plan.claim(
                "U_QAU / U_all at 200,000 pages over that at 100,000, at 100 clients",
                "drops",
                Tolerance.atMost(0.9),
                share(plan, base.with(PAGES, 200_000), 100).over(share(plan, base.with(PAGES, 100_000), 100)),
                "",
                "The share falls only if the hot set grows with the site.");
    }

    private static void energyPlots(Plan plan) {
        double millijoulesPerByte =
                1_000 * plan.values().get(RECEIVE_POWER) / plan.values().get(DOWNLINK);
        Figure energy = plan.figure(
                        "energy", "Energy that a client spends on reports", "Clients", "Energy in an interval (mJ)")
                .featured();
        Figure bytes = plan.figure(
                        "bytes",
                        "Encoded bytes that a client receives, at 150 clients",
                        "Scheme",
                        "Bytes in an interval")
                .featured();
        for (Scheme scheme : Scheme.values()) {
            for (double clients : plan.sweep(CLIENTS, CLIENT_COUNTS)) {
                energy.point(
                        scheme.label(), clients, bytes(plan, scheme, clients).times(millijoulesPerByte));
            }
            bytes.bar("Reports", scheme.label(), bytes(plan, scheme, 150));
        }
    }

    private static void energyClaims(Plan plan) {
        String half =
                "Elision saves half of each bare entry, so the saving follows from U_QAU / U_all and the headers.";
        plan.headline(plan.claim(
                "Energy that elision saves TS, 20 to 150 clients",
                "40 to 47%",
                FORTY_TO_FORTY_SEVEN,
                saving(plan, Scheme.TS_ELIDED, Scheme.TS),
                "%",
                half));
        plan.headline(plan.claim(
                "Energy that elision saves UIR, 20 to 150 clients",
                "40 to 47%",
                FORTY_TO_FORTY_SEVEN,
                saving(plan, Scheme.UIR_ELIDED, Scheme.UIR),
                "%",
                half));
        String few =
                "A Perfect Server gains on the others as the clients' caches together cover fewer of the updated pages.";
        for (Scheme scheme : List.of(Scheme.TS_ELIDED, Scheme.UIR_ELIDED)) {
            plan.headline(plan.claim(
                    "Energy of " + scheme.label() + ", over a Perfect Server's, at worst",
                    "below 1",
                    Tolerance.atMost(1),
                    Measure.max(overClients(
                            plan, clients -> bytes(plan, scheme, clients).over(bytes(plan, Scheme.PERFECT, clients)))),
                    "",
                    few));
        }
        plan.claim(
                "Energy of a Perfect Server at 150 clients over that at 20",
                "rises",
                Tolerance.atLeast(1.01),
                bytes(plan, Scheme.PERFECT, 150).over(bytes(plan, Scheme.PERFECT, 20)),
                "",
                "Twenty caches already hold nearly every page that changes.");
        plan.claim(
                "Energy of TS, elided, at 150 clients over that at 20",
                "does not rise (1)",
                UNCHANGED,
                bytes(plan, Scheme.TS_ELIDED, 150).over(bytes(plan, Scheme.TS_ELIDED, 20)),
                "",
                "More clients query more pages after their update, and each of those keeps its timestamp.");
    }

    private static void compactClaims(Plan plan) {
        plan.headline(plan.claim(
                "Energy that Freshet's compact coding saves TS, 20 to 150 clients",
                "not in the paper; aim: 85%",
                Tolerance.atLeast(85),
                saving(plan, Scheme.TS_COMPACT, Scheme.TS),
                "%",
                "Each segment's header and each queried page's counter weigh more beside short keys."));
        plan.claim(
                "The compact coding's saving if each copy that a false match drops is fetched again",
                "not in the paper; aim: above its 47%",
                Tolerance.atLeast(47),
                Measure.mean(overClients(
                        plan,
                        clients -> bytesWithRefetches(plan, Scheme.TS_COMPACT, clients)
                                .percentBelow(bytesWithRefetches(plan, Scheme.TS, clients)))),
                "%",
                "False matches grow with the cache, and each costs a whole page.");
    }

    private static Runs cell(Plan plan, double clients) {
        return plan.runs(new Cell(), plan.values().with(CLIENTS, clients));
    }

    private static Measure bytes(Plan plan, Scheme scheme, double clients) {
        return cell(plan, clients).get(scheme.bytes());
    }

    /** The most that false matches can cost: every copy that they drop is fetched again. */
    private static Measure bytesWithRefetches(Plan plan, Scheme scheme, double clients) {
        Measure refetched = cell(plan, clients)
                .get(scheme.needlessDrops())
                .times(plan.values().get(PAGE_BYTES));
        return bytes(plan, scheme, clients).combine(refetched, Double::sum);
    }

    private static Measure share(Plan plan, Values values, double clients) {
        return plan.runs(new QueriedShare(), values.with(CLIENTS, clients)).get(QueriedShare.PERCENT);
    }

    private static Measure saving(Plan plan, Scheme scheme, Scheme baseline) {
        return Measure.mean(overClients(
                plan, clients -> bytes(plan, scheme, clients).percentBelow(bytes(plan, baseline, clients))));
    }

    private static List<Measure> overClients(Plan plan, DoubleFunction<Measure> measure) {
        return plan.sweep(CLIENTS, CLIENT_COUNTS).stream()
                .filter(clients -> Arrays.binarySearch(CLIENT_COUNTS, clients) >= 0)
                .map(measure::apply)
                .toList();
    }

    private static String perSecond(double rate) {
        return Parameter.plain(rate) + " updates a second";
    }
}
