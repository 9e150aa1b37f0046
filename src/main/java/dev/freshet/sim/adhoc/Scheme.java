package dev.freshet.sim.adhoc;

import static dev.freshet.sim.adhoc.NeighbourExperiment.CACHE;
import static dev.freshet.sim.adhoc.NeighbourExperiment.DURATION;
import static dev.freshet.sim.adhoc.NeighbourExperiment.NODES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.PAGES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.PAGE_BYTES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.QUERY_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.UPDATE_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.WARM_UP;

import dev.freshet.sim.Model;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;

/** The schemes that are compared. */
enum Scheme implements Model {
    ACOD("ACOD"),
    NCIS("NCIS"),
    NCIS_WITH_CACHE_PATH("NCIS with CachePath");

    private final String label;

    Scheme(String label) {
        this.label = label;
    }

    @Override
    public Cost cost(Values values) {
        double nodes = values.get(NODES);
        double seconds = values.get(WARM_UP) + values.get(DURATION);
        double queries = nodes * seconds / values.get(QUERY_GAP);
        double updates = World.MEAN_PAGES_UPDATED * seconds / values.get(UPDATE_GAP);
        double bodies = Math.min(queries, values.get(PAGES) + nodes * values.get(CACHE));
        return new Cost(
                queries * (nodes * nodes * 2e-8 + values.get(PAGE_BYTES) * 4e-9) + updates * 5e-8,
                bodies * values.get(PAGE_BYTES) + nodes * Math.min(queries, 30_000) * 100 + updates * 16);
    }

    @Override
    public void run(Values values, Trial trial) {
        World world = new World(values, trial);
        world.run(this == ACOD ? new Acod(world)::answer : new Ncis(world, this == NCIS_WITH_CACHE_PATH)::answer);
    }

    @Override
    public String toString() {
        return label;
    }
}
