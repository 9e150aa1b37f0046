package dev.freshet.sim.advice;

/** A visitor opens a page. The visitor is a hash, and the page its eURL. */
record View(long second, long visitor, long page, int bytes) {}
