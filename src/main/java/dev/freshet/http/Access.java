package dev.freshet.http;

/** How far a request may use the cache. */
public sealed interface Access {
    Access SHARED = new Shared();

    /** A stranger's request: it reads and fills pages of every kind. */
    record Shared() implements Access {}

    /** It may be answered for one person, so it only reads and fills what the origin calls public. */
    record Personal(Refusal why) implements Access {}

    /** It neither reads nor fills anything. */
    record Bypass(Refusal why) implements Access {}
}
