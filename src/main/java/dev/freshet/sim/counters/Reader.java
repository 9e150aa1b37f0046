package dev.freshet.sim.counters;

import dev.freshet.sim.Dice;
import dev.freshet.sim.cell.Shelf;

/** One user, who asks for a page, waits for it, and then thinks or disconnects. A scheme adds how it is answered. */
abstract class Reader {
    /** So many draws for each place in the cache fill it, unless the workload has too few pages. */
    private static final int DRAWS_PER_PLACE = 100;

    final Cell cell;
    final Shelf shelf;
    private final Dice dice;
    private long connectedNanos = Long.MAX_VALUE;
    private long askedNanos;
    private int page;
    private boolean awaitsReport;

    Reader(Cell cell) {
        this.cell = cell;
        this.shelf = new Shelf(cell.values.whole(Setup.CACHE), cell.values.whole(Setup.INVALID_FIRST) == 1);
        this.dice = cell.trial.dice("readers").fork();
    }

    /** Gives a page an entry, if it has none. */
    abstract void use(int page);

    /** Puts the server's present version of a page into its entry, at no cost. */
    abstract void preload(int page);

    /** Asks the server for a page, and calls {@link #answer} when it comes. Only then is an entry replaced. */
    abstract void request(int page);

    /** A query has been made, and waits for a report. */
    abstract void asked(boolean afterAbsence);

    /** Fills the cache as queries without updates would have. */
    void fill() {
        int draws = DRAWS_PER_PLACE * cell.values.whole(Setup.CACHE);
        for (int draw = 0; draw < draws && !shelf.isFull(); draw++) {
            int drawn = cell.drawQuery(dice);
            boolean isNew = !shelf.has(drawn);
            use(drawn);
            if (isNew) {
                preload(drawn);
            }
        }
    }

    void start() {
        connectedNanos = cell.loop.nanos();
        pause();
    }

    /** Whether it has been listening since then. */
    boolean hears(long sentNanos) {
        return connectedNanos <= sentNanos;
    }

    /** Whether a report of that moment is what its query waits for. */
    boolean awaits(long issuedNanos) {
        return awaitsReport && askedNanos <= issuedNanos;
    }

    /** What its latest query is for. */
    int wanted() {
        return page;
    }

    /** The cache is known to be right, so the query is a hit or goes to the server. */
    void lookUp() {
        awaitsReport = false;
        if (shelf.has(page)) {
            use(page);
        }
        shelf.version(page).ifPresentOrElse(version -> answer(version, true), () -> request(page));
    }

    void answer(int version, boolean hit) {
        cell.answers.add(page, version, askedNanos, hit);
        pause();
    }

    private void pause() {
        boolean leaves = dice.chance(cell.awayChance);
        if (leaves) {
            connectedNanos = Long.MAX_VALUE;
        }
        cell.loop.after(dice.exponential(leaves ? cell.away : cell.think), () -> {
            askedNanos = cell.loop.nanos();
            connectedNanos = Math.min(connectedNanos, askedNanos);
            page = cell.drawQuery(dice);
            awaitsReport = true;
            asked(leaves);
        });
    }
}
