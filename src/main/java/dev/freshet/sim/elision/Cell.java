package dev.freshet.sim.elision;

import static dev.freshet.sim.elision.Workload.CACHE_SIZE;
import static dev.freshet.sim.elision.Workload.CLIENTS;
import static dev.freshet.sim.elision.Workload.DURATION;
import static dev.freshet.sim.elision.Workload.INTERVAL;
import static dev.freshet.sim.elision.Workload.PAGES;
import static dev.freshet.sim.elision.Workload.QUERY_RATE;
import static dev.freshet.sim.elision.Workload.UPDATE_RATE;
import static dev.freshet.sim.elision.Workload.WINDOW;

import dev.freshet.sim.Model;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;

/**
 * A gateway and its clients, which take turns in choosing a {@link Scheme}. So one run measures every scheme on the
 * same reports, and has the oracle check each of them.
 */
record Cell() implements Model {
    static final String QUERIED_PERCENT = "queried after update";

    @Override
    public Cost cost(Values values) {
        Workload.check(values, DURATION);
        double interval = values.get(INTERVAL);
        double clients = values.get(CLIENTS);
        double perInterval = values.get(Workload.PER_INTERVAL);
        double rate = values.get(UPDATE_RATE);
        double seconds = values.get(DURATION) + interval * values.get(WINDOW);
        double copies = clients * Math.min(values.get(CACHE_SIZE), values.get(PAGES));
        double perClient = values.get(QUERY_RATE) + 0.1 * perInterval * (rate + values.get(WINDOW) / interval);
        double perSecond = clients * perClient + Workload.entriesPerIr(values) / interval + perInterval * rate;
        double remembered = clients * (70_000 + rate * 70 * 60 + values.get(QUERY_RATE) * interval * 30);
        return new Cost(
                2e-6 * (copies + seconds * perSecond),
                400 * copies + remembered + 20 * values.get(PAGES) + 20 * rate * seconds);
    }

    @Override
    public void run(Values values, Trial trial) {
        new CellRun(values, trial, Reader::new).run();
    }
}
