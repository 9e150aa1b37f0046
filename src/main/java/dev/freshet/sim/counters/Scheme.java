package dev.freshet.sim.counters;

import dev.freshet.core.SetupException;
import dev.freshet.report.Coding;
import dev.freshet.sim.Model;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;

/** The schemes that are compared. */
enum Scheme implements Model {
    TS("TS"),
    BS("BS"),
    /** TS with the whole IR in place of each UIR. */
    REPLICATED("TS, replicated"),
    /** The paper's scheme, in Freshet's default coding. */
    COUNTERS("Freshet"),
    COMPACT("Freshet, compact"),
    /** Each query polls for a compact delta. */
    DELTAS("Freshet, deltas");

    final String label;

    Scheme(String label) {
        this.label = label;
    }

    @Override
    public Cost cost(Values values) {
        if (values.get(Setup.HOT_PAGES) >= values.get(Setup.PAGES)) {
            throw new SetupException("Set --000.hot-pages to fewer than --000.pages.");
        }
        double clients = values.get(Setup.CLIENTS);
        double cache = values.get(Setup.CACHE);
        double seconds = Setup.seconds(values, Setup.WARM_UP) + Setup.seconds(values, Setup.DURATION);
        double reports = seconds / values.get(CellSetup.INTERVAL) * values.get(CellSetup.PER_INTERVAL);
        double updates = seconds / values.get(Setup.UPDATE_GAP);
        double mostPolls = this == DELTAS ? seconds * values.get(Setup.BANDWIDTH) / 100 : clients * reports;
        double queries = Math.min(seconds * clients / values.get(Setup.THINK), mostPolls);
        double listed =
                Math.min(values.get(Setup.PAGES), updates * values.get(CellSetup.WINDOW) / Math.max(1, reports));
        double nanos = reports * (20 * clients + 200 * listed + (this == BS ? values.get(Setup.PAGES) : 0))
                + updates * clients * 300
                + queries * (2000 + 10 * (clients + cache))
                + clients * cache * 2000;
        return new Cost(nanos / 1e9, clients * (80_000 + 700 * cache) + 300 * values.get(Setup.PAGES) + 16 * updates);
    }

    @Override
    public void run(Values values, Trial trial) {
        Cell cell = new Cell(values, trial);
        double span = values.get(CellSetup.INTERVAL) * values.get(CellSetup.WINDOW);
        switch (this) {
            case TS -> new BaselineCell(cell, new Timestamps(trial.loop(), span)).run(1);
            case BS -> new BaselineCell(cell, new BitSequences(values.whole(Setup.PAGES))).run(1);
            case REPLICATED ->
                new BaselineCell(cell, new Timestamps(trial.loop(), span)).run(values.whole(CellSetup.PER_INTERVAL));
            case COUNTERS -> new FreshetCell(cell, Coding.ELIDED, false).run();
            case COMPACT -> new FreshetCell(cell, Coding.COMPACT, false).run();
            case DELTAS -> new FreshetCell(cell, Coding.COMPACT, true).run();
        }
    }
}
