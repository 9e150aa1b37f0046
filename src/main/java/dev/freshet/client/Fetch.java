package dev.freshet.client;

/** When a request for a page left, so that its response can be checked against the reports since. */
public record Fetch(long startNanos, long reportsHeard) {}
