package dev.freshet.sim;

import java.util.List;

/** One paper's experiments. The package's comment shows how to write one. */
public interface Experiment {
    /**
     * A paper.
     *
     * @param number three digits, by which commands and files name it
     */
    record Paper(String number, String authors, String title) {}

    Paper paper();

    List<Parameter> parameters();

    /** Names the runs, figures and claims. Nothing has run yet, so this must be quick. */
    void plan(Plan plan);
}
