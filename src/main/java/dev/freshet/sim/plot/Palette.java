package dev.freshet.sim.plot;

import java.util.List;

/** Okabe and Ito's colours, which stay apart for colour-blind readers, each with a shape for print in grey. */
public final class Palette {
    public static final String MUTED = "#b4bcc4";

    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222b33", "#8a8f94");

    private static final List<String> SHAPES = List.of(
            "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
            "m-3.5-3.5h7v7h-7z",
            "m0-5l5 8.5h-10z",
            "m0-5l5 5l-5 5l-5-5z",
            "m0 5l5-8.5h-10z",
            "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
            "m5 0l-8.5 5v-10z",
            "m-5 0l8.5 5v-10z");

    private Palette() {}

    public static String colour(int series) {
        return COLOURS.get(series % COLOURS.size());
    }

    /** A path, relative to the mark's centre. */
    static String shape(int series) {
        return SHAPES.get(series % SHAPES.size());
    }
}
