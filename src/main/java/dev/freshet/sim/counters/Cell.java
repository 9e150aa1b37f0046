package dev.freshet.sim.counters;

import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.Answers;
import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Downlink;
import java.util.List;
import java.util.function.IntConsumer;

/** What all schemes share in one run: the workload, the channel and the readings. */
final class Cell {
    static final String HITS = "hits";
    static final String DELAY = "delay";
    static final String THROUGHPUT = "throughput";
    static final String UPLINK = "uplink";
    static final String OVERHEAD = "overhead";

    final Values values;
    final Trial trial;
    final EventLoop loop;
    final Downlink downlink;
    final Answers answers;
    final int pageBytes;
    final double think;
    final double away;
    final double awayChance;
    private final int pages;
    private final int hotPages;
    private final double hotQueries;
    private long uplinkMessages;

    Cell(Values values, Trial trial) {
        this.values = values;
        this.trial = trial;
        this.loop = trial.loop();
        this.downlink = new Downlink(loop, values.get(Setup.BANDWIDTH));
        this.answers = new Answers(trial);
        this.pageBytes = values.whole(Setup.PAGE_BYTES);
        this.think = values.get(Setup.THINK);
        this.away = values.get(Setup.AWAY);
        this.awayChance = values.get(Setup.AWAY_CHANCE);
        this.pages = values.whole(Setup.PAGES);
        this.hotPages = values.whole(Setup.HOT_PAGES);
        this.hotQueries = values.get(Setup.HOT_QUERIES);
    }

    int drawQuery(Dice dice) {
        return dice.hotOrCold(pages, hotPages, hotQueries);
    }

    /** A client sends something. As in the paper, that takes no time. */
    void uplink() {
        uplinkMessages++;
    }

    /** Runs the readers, of whom those that have failed never speak again, and records the readings. */
    void run(List<? extends Reader> readers, IntConsumer changed) {
        readers.forEach(Reader::fill);
        readers.stream()
                .skip(Math.round(readers.size() * values.get(Setup.FAILED) / 100))
                .forEach(Reader::start);
        Dice updates = trial.dice("updates");
        double hotUpdates = values.get(Setup.HOT_UPDATES);
        loop.poisson(1 / values.get(Setup.UPDATE_GAP), updates, () -> {
            int page = updates.hotOrCold(pages, hotPages, hotUpdates);
            trial.oracle().update(page);
            changed.accept(page);
        });

        loop.runFor(Setup.seconds(values, Setup.WARM_UP));
        answers.reset();
        uplinkMessages = 0;
        double reportsBefore = downlink.reportSeconds();
        double duration = Setup.seconds(values, Setup.DURATION);
        loop.runFor(duration);

        double intervals = duration / values.get(CellSetup.INTERVAL);
        trial.record(HITS, answers.hitPercent());
        trial.record(DELAY, answers.meanDelay());
        trial.record(THROUGHPUT, answers.count() / intervals);
        trial.record(UPLINK, (double) uplinkMessages / intervals);
        trial.record(OVERHEAD, 100 * (downlink.reportSeconds() - reportsBefore) / duration);
    }
}
