package dev.freshet.cache;

import dev.freshet.footprint.Footprint;

/** A statement's footprint, and when the oldest snapshot that it may have read under was asked for. */
record Dependency(Footprint footprint, long sinceNanos) {}
