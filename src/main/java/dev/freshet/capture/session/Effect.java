package dev.freshet.capture.session;

import dev.freshet.footprint.Query;

/** What running a step means for a page. */
sealed interface Effect {
    Effect NONE = new None();

    record None() implements Effect {}

    record Read(Query query, long snapshotNanos) implements Effect {}

    record Unreadable(CaptureReason reason) implements Effect {}
}
