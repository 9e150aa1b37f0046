package dev.freshet.sim.areas;

import static dev.freshet.geo.Layout.Method.FASM;
import static dev.freshet.geo.Layout.Method.MASM;
import static dev.freshet.geo.Layout.Method.MBSM;
import static dev.freshet.sim.areas.Listening.FRAGMENTS;
import static dev.freshet.sim.areas.Listening.NEEDLESS;
import static dev.freshet.sim.areas.Listening.SECONDS;

import dev.freshet.geo.Grid;
import dev.freshet.sim.Claim;
import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Runs;
import dev.freshet.sim.Tolerance;
import dev.freshet.sim.Values;
import java.util.List;
import java.util.stream.Stream;

/** The experiments of section 5, at its parameters. */
public final class AreaExperiment implements Experiment {
    static final Parameter PLACES = Parameter.whole("places", 1_052_890, 1, 20_000_000, "Pages on the map.")
            .whenShort(16_451);
    static final Parameter ORDER = Parameter.whole(
                    "grid-order", 8, 4, Grid.MAX_ORDER, "The grid has 2 to this power of columns, and of rows.")
            .whenShort(5);
    static final Parameter FILTER_BYTES = Parameter.whole("filter-bytes", 11, 1, 256, "Bytes of one cell's filter.");
    static final Parameter HASHES = Parameter.whole("hashes", 1, 1, 16, "Hash functions of a filter.");
    static final Parameter UPDATED =
            Parameter.real("updated-percent", 5, 0, 50, "The share of the pages that have changed.");
    static final Parameter REQUESTS = Parameter.whole("area-requests", 10_000, 1, 1_000_000, "Requests of one run.")
            .whenShort(300);
    static final Parameter WORKING_SET = Parameter.whole(
                    "working-set", 1000, 0, 65_536, "The fullest cells, which are asked for more often.")
            .whenShort(16);
    static final Parameter WORKING_SHARE =
            Parameter.real("working-percent", 25, 0, 100, "The share of the requests that go to the working set.");

    private static final String UNKNOWNS =
            "The paper's map is not public, and it does not say how many pages a request checks.";
    private static final String LONGER_CYCLE =
            "Filters of p + 1 times the bits make the cycle 32% longer, which costs more time than"
                    + " their fewer false matches save. The paper calls that growth slight.";
    private static final String SIZE_OF_REQUESTS =
            "Under MASM with i = 1 a reader wakes for each finest filter, so the count follows the"
                    + " cells of a request, of which the paper's account is unclear.";
    private static final String FULLER_CELLS =
            "The paper sizes its filters for the mean cell, of 16 pages. Requests favour the fullest"
                    + " cells, which still hold several times that after grid adjustment.";

    @Override
    public Paper paper() {
        return new Paper(
                "001",
                "Tagashira, Kaminishi, Arakawa, Kitasuka and Fukuda",
                "Probabilistic Broadcast-Based Cache Invalidation Scheme for Location Dependent Data in Mobile Environments");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(PLACES, ORDER, FILTER_BYTES, HASHES, UPDATED, REQUESTS, WORKING_SET, WORKING_SHARE);
    }

    @Override
    public void plan(Plan plan) {
        Values values = plan.values();
        int bits = Byte.SIZE * values.whole(FILTER_BYTES);
        List<Scheme> fixed = List.of(
                new Scheme(FASM, 0, bits, false),
                new Scheme(MBSM, 1, bits, false),
                new Scheme(MASM, 1, bits, false),
                new Scheme(MBSM, 2, bits, false),
                new Scheme(MASM, 2, bits, false));
        List<Scheme> variable = fixed.stream().map(Scheme::lengthened).toList();
        List<Scheme> both =
                Stream.concat(fixed.stream(), variable.stream()).distinct().toList();
        List<Integer> lengths = plan.sweep(FILTER_BYTES, 4, 7, 11, 16).stream()
                .map(bytes -> Byte.SIZE * bytes.intValue())
                .toList();
        List<Scheme> swept = Stream.concat(
                        both.stream(),
                        both.stream().flatMap(scheme -> lengths.stream().map(scheme::withBits)))
                .distinct()
                .toList();

        Runs adjusted = plan.runs(new Listening(true, Requests.Sizes.SIDES, swept), values);
        Runs even = plan.runs(new Listening(false, Requests.Sizes.SIDES, both), values);
        Runs busier = plan.runs(
                new Listening(true, Requests.Sizes.SIDES, fixed), values.with(UPDATED, 2 * values.get(UPDATED)));
        List<Scheme> headline = List.of(variable.get(0), variable.get(3), variable.get(4));
        Runs larger = plan.runs(new Listening(true, Requests.Sizes.LEVELS, headline), values);

        for (String what : List.of(SECONDS, FRAGMENTS)) {
            String name = what.replace(' ', '-');
            String title = what.equals(SECONDS) ? "Access time" : "Fragments";
            String unit = what.equals(SECONDS) ? "Access time (s)" : "Fragments of a request";
            Figure extensions = plan.figure(name, title + " with and without each extension", "Schedule", unit)
                    .featured();
            Figure byFixed = plan.figure(
                    name + "-fixed", title + " with filters of one length", "Bits of a cell's filter", unit);
            Figure byVariable = plan.figure(
                    name + "-variable", title + " with filters of variable length", "Bits of a cell's filter", unit);
            for (Scheme scheme : fixed) {
                extensions
                        .bar("Neither", scheme.name(), even.get(scheme.reading(what)))
                        .bar("Grid adjustment", scheme.name(), adjusted.get(scheme.reading(what)))
                        .bar(
                                "Variable length",
                                scheme.name(),
                                even.get(scheme.lengthened().reading(what)))
                        .bar(
                                "Both",
                                scheme.name(),
                                adjusted.get(scheme.lengthened().reading(what)));
                for (int length : lengths) {
                    byFixed.point(
                            scheme.name(),
                            length,
                            adjusted.get(scheme.withBits(length).reading(what)));
                    byVariable.point(
                            scheme.name(),
                            length,
                            adjusted.get(scheme.withBits(length).lengthened().reading(what)));
                }
            }
            Figure sizes = plan.figure(
                    name + "-sizes", title + " by the size of requests, with both extensions", "Schedule", unit);
            for (Scheme scheme : headline) {
                sizes.bar("1, 2 or 4 cells a side", scheme.name(), adjusted.get(scheme.reading(what)))
                        .bar("2, 4 or 16 cells a side", scheme.name(), larger.get(scheme.reading(what)));
            }
        }
        Figure map = plan.figure("map", "Pages of a cell by its rank", "Rank", "Pages")
                .logX()
                .logY();
        Listening.ranks(values.whole(ORDER))
                .filter(rank -> rank < 1 << (2 * values.whole(ORDER)))
                .forEach(rank -> map.point("Even grid", rank, even.get(Listening.pagesAt(rank)))
                        .point("Adjusted grid", rank, adjusted.get(Listening.pagesAt(rank))));

        new Claims(plan, adjusted, fixed.get(0)).add(busier);
    }

    /** The numbers in the paper's text. All are with grid adjustment. */
    private record Claims(Plan plan, Runs runs, Scheme fasm) {
        void add(Runs busier) {
            Scheme mbsm = new Scheme(MBSM, 2, fasm.bits(), false);
            Scheme masm = new Scheme(MASM, 2, fasm.bits(), false);
            plan.claim(
                    "Access time of FASM",
                    "7.3 s",
                    Tolerance.around(7.3, 0.2),
                    runs.get(fasm.reading(SECONDS)),
                    " s",
                    UNKNOWNS);
            plan.headline(lessTime(mbsm.lengthened(), 34));
            plan.headline(lessTime(masm.lengthened(), 40));
            plan.headline(moreFragments(mbsm.lengthened(), 40, 10));
            plan.headline(moreFragments(masm.lengthened(), 85, 20));
            lessTime(mbsm, 21);
            lessTime(masm, 25);
            moreFragments(new Scheme(MBSM, 1, fasm.bits(), false), 19, 10);
            moreFragments(new Scheme(MASM, 1, fasm.bits(), false), 103, 20);
            slowerUnderUpdates(mbsm, 16, busier);
            slowerUnderUpdates(masm, 17, busier);
            plan.claim(
                    "Unchanged pages for which FASM asks the server",
                    "1% or less",
                    Tolerance.atMost(1),
                    runs.get(fasm.reading(NEEDLESS)),
                    "%",
                    FULLER_CELLS);
        }

        private Claim lessTime(Scheme scheme, int percent) {
            Measure saved = runs.get(scheme.reading(SECONDS)).percentBelow(runs.get(fasm.reading(SECONDS)));
            return plan.claim(
                    "Less access time than FASM: " + described(scheme),
                    percent + "%",
                    Tolerance.around(percent, 5),
                    saved,
                    "%",
                    scheme.variable() ? LONGER_CYCLE : UNKNOWNS);
        }

        private Claim moreFragments(Scheme scheme, int percent, int margin) {
            Measure added = runs.get(scheme.reading(FRAGMENTS)).percentAbove(runs.get(fasm.reading(FRAGMENTS)));
            return plan.claim(
                    "More fragments than FASM: " + described(scheme),
                    percent + "%",
                    Tolerance.around(percent, margin),
                    added,
                    "%",
                    scheme.method() == MASM && scheme.depth() == 1 ? SIZE_OF_REQUESTS : UNKNOWNS);
        }

        private void slowerUnderUpdates(Scheme scheme, int percent, Runs busier) {
            Measure added = busier.get(scheme.reading(SECONDS)).percentAbove(runs.get(scheme.reading(SECONDS)));
            plan.claim(
                    "More access time at twice the updates: " + described(scheme),
                    percent + "%",
                    Tolerance.around(percent, 5),
                    added,
                    "%",
                    UNKNOWNS);
        }

        private static String described(Scheme scheme) {
            return scheme.name() + (scheme.variable() ? " with variable filters" : " with fixed filters");
        }
    }
}
