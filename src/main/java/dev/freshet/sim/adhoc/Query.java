package dev.freshet.sim.adhoc;

/**
 * One node's wish for a page.
 *
 * @param links as they were when it was asked; it is over before nodes have moved far
 */
record Query(int node, int page, long askedNanos, Links links) {}
