package dev.freshet.http;

import java.time.Duration;

/** Whether a whole response is stored, and how. Lifetimes count from age zero. */
public sealed interface Storing {
    /** Kept until a change drops it, and never past its lifetime. */
    record Tracked(Duration lifetime) implements Storing {}

    /** Kept by the rules of RFC 9111. */
    record Untracked(Duration lifetime) implements Storing {}

    record Refused(Refusal why) implements Storing {}
}
