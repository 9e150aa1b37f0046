package dev.freshet.core;

import java.util.Locale;

/**
 * Why a page was missed, bypassed, refused or dropped. Each package lists its own in an enum, and
 * the same code appears in {@code Cache-Status}, logs, metrics and the dashboard.
 */
public interface Reason {
    /** The enum constant's name. */
    String name();

    /** One plain sentence for an operator. */
    String explanation();

    /** A lower-case token such as {@code set-cookie}. Codes are public: never rename one. */
    default String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
