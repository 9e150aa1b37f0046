package dev.freshet.sim.power;

/** How a client learns that a copy is valid, and how it gets a page. */
enum Delivery {
    /** The paper's: a hit waits for a report, a miss for the broadcast list, and a prefetch takes what others asked for. */
    LISTED,
    /** The same, with each miss a priority request. So a marked page is asked for, to get it on the list. */
    PRIORITY,
    /** Freshet's: priority requests, and a poll for a compact delta in place of the wait for a report. */
    FRESHET
}
