package dev.freshet.sim.areas;

import dev.freshet.geo.Cycle;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Layout;
import dev.freshet.geo.Place;
import dev.freshet.geo.Plan;
import dev.freshet.geo.Reception;
import dev.freshet.report.Stamp;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Model;
import dev.freshet.sim.Oracle;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.url.Eurl;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A share of a city's pages changes, and readers then check their copies against the repeating cycle. All the schemes
 * share one run, since making the city is most of the work, and so meet the very same requests.
 */
record Listening(boolean adjusted, Requests.Sizes sizes, List<Scheme> schemes) implements Model {
    static final String SECONDS = "access time";
    static final String FRAGMENTS = "fragments";
    static final String NEEDLESS = "needless questions";

    /** The paper's channel carries 400 kbit/s. */
    private static final double SECONDS_PER_BYTE = 2e-5;

    /** Several cycles, so that a reader tunes in at any point of one. */
    private static final double MEAN_GAP_SECONDS = 100;

    static String pagesAt(int rank) {
        return "pages at rank " + rank;
    }

    /** The ranks, from 1, at which the cells' counts are recorded. */
    static IntStream ranks(int order) {
        return IntStream.rangeClosed(0, 2 * order).map(power -> 1 << power);
    }

    @Override
    public Cost cost(Values values) {
        double places = values.get(AreaExperiment.PLACES);
        double changed = places * values.get(AreaExperiment.UPDATED) / 100;
        double cells = values.get(AreaExperiment.REQUESTS) * (sizes == Requests.Sizes.SIDES ? 4 : 44);
        return new Cost(
                places * 1e-6 + schemes.size() * (changed + cells) * 5e-7,
                3e7 + places * 80 + changed * 100 + cells * 150);
    }

    @Override
    public void run(Values values, Trial trial) {
        City city =
                new City(values.whole(AreaExperiment.ORDER), values.whole(AreaExperiment.PLACES), trial.dice("map"));
        Grid grid = city.grid(adjusted);
        Requests source = new Requests(city.places(), grid);
        ranks(grid.order()).forEach(rank -> trial.record(pagesAt(rank), source.countAt(rank - 1)));

        Dice updates = trial.dice("updates");
        double share = values.get(AreaExperiment.UPDATED) / 100;
        Map<Eurl, Place> gone = new LinkedHashMap<>();
        for (int page = 0; page < city.places().size(); page++) {
            if (updates.chance(share)) {
                trial.oracle().update(page);
                gone.put(PageNames.eurl(page), city.places().get(page));
            }
        }

        Dice dice = trial.dice("requests");
        List<Requests.Request> requests = Stream.generate(() -> source.draw(
                        sizes,
                        values.whole(AreaExperiment.WORKING_SET),
                        values.get(AreaExperiment.WORKING_SHARE) / 100,
                        dice))
                .limit(values.whole(AreaExperiment.REQUESTS))
                .toList();
        long[] tunedIn = new long[requests.size()];
        for (int i = 0; i < tunedIn.length; i++) {
            tunedIn[i] = (i == 0 ? 1 : tunedIn[i - 1]) + (long) (dice.exponential(MEAN_GAP_SECONDS) / SECONDS_PER_BYTE);
        }

        for (Scheme scheme : schemes) {
            Layout layout = new Layout(scheme.method(), grid.order(), scheme.depth());
            Plan plan = new Plan(
                    grid,
                    layout,
                    new Plan.Filters(scheme.bits(), values.whole(AreaExperiment.HASHES), scheme.variable()));
            Cycle cycle = new Cycle(plan, 0, new Stamp(1, gone.size()));
            gone.forEach(cycle::add);
            listen(scheme, cycle, requests, tunedIn, trial);
        }
    }

    /** Every copy is from before the changes. It is served unless the filters send its reader to the server. */
    static void listen(Scheme scheme, Cycle cycle, List<Requests.Request> requests, long[] tunedIn, Trial trial) {
        Oracle oracle = trial.oracle();
        double bytesWaited = 0;
        double fragments = 0;
        double unchanged = 0;
        double needless = 0;
        for (int i = 0; i < requests.size(); i++) {
            Requests.Request request = requests.get(i);
            Reception reception = Reception.of(cycle, tunedIn[i], request.byCell());
            bytesWaited += (double) reception.accessTime();
            fragments += reception.fragments();
            for (Requests.Copy copy : request.copies()) {
                boolean asks = reception.toAsk().contains(copy.name());
                int current = oracle.version(copy.page());
                oracle.served(copy.page(), asks ? current : 0, EventLoop.toNanos(tunedIn[i] * SECONDS_PER_BYTE));
                unchanged += current == 0 ? 1 : 0;
                needless += current == 0 && asks ? 1 : 0;
            }
        }
        trial.record(scheme.reading(SECONDS), bytesWaited * SECONDS_PER_BYTE / requests.size());
        trial.record(scheme.reading(FRAGMENTS), fragments / requests.size());
        trial.record(scheme.reading(NEEDLESS), 100 * needless / unchanged);
    }
}
