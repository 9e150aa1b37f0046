package dev.freshet.lease;

/**
 * The answer to a renewal.
 *
 * @param token names what the upstream knows of the edge. A new one says that it knows only this
 *     renewal: it has restarted, the lease had lapsed, or it is another upstream.
 * @param mark the upstream's count of renewals
 */
public record Receipt(long token, long mark) {}
