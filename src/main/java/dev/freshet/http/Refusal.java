package dev.freshet.http;

import dev.freshet.core.Reason;

/**
 * A "no" with its reason.
 *
 * @param detail what set it off, such as the names of cookies, but never their values; may be empty
 */
public record Refusal(Reason reason, String detail) {}
