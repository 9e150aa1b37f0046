package dev.freshet.sim.elision;

import static dev.freshet.sim.elision.Workload.CLIENTS;
import static dev.freshet.sim.elision.Workload.COUNTING;
import static dev.freshet.sim.elision.Workload.INTERVAL;
import static dev.freshet.sim.elision.Workload.QUERY_RATE;
import static dev.freshet.sim.elision.Workload.UPDATE_RATE;

import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Model;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.concurrent.atomic.LongAdder;

/** U_QAU / U_all as the gateway's log counts it, when every query of every client reaches the gateway. */
record QueriedShare() implements Model {
    static final String PERCENT = "queried after update";

    @Override
    public Cost cost(Values values) {
        Workload.check(values, COUNTING);
        double perSecond = values.get(CLIENTS) * values.get(QUERY_RATE)
                + 5 * values.get(UPDATE_RATE)
                + values.get(Workload.WINDOW) / values.get(INTERVAL);
        return new Cost(perSecond * values.get(COUNTING) * 3e-7, 2e7);
    }

    @Override
    public void run(Values values, Trial trial) {
        Workload site = Workload.of(values);
        EventLoop loop = trial.loop();
        ReportLog log = new ReportLog(Workload.schedule(values, 1), loop, trial.dice("epochs")::nextLong);
        Dice queries = trial.dice("queries");
        Dice updates = trial.dice("updates");
        LongAdder updated = new LongAdder();
        LongAdder queried = new LongAdder();
        loop.poisson(
                values.get(CLIENTS) * values.get(QUERY_RATE),
                queries,
                () -> log.stored(PageNames.eurl(site.draw(queries))));
        loop.poisson(values.get(UPDATE_RATE), updates, () -> log.gone(PageNames.eurl(site.draw(updates))));
        loop.every(values.get(INTERVAL), () -> {
            Report interval = log.uir();
            updated.add(interval.updated());
            queried.add(interval.queried());
            log.ir();
        });
        loop.runFor(values.get(COUNTING));
        trial.record(PERCENT, 100.0 * queried.sum() / updated.sum());
    }
}
