package dev.freshet.attribution;

import dev.freshet.footprint.Footprint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whose each of a render's statements was. */
public final class Sorting {
    /**
     * One run and its verdict.
     *
     * @param provisional whether it counts now, but may well be cleared by the next render
     */
    public record Sorted(Run run, Evidence evidence, boolean provisional) {
        public boolean counts() {
            return evidence.whose() != Evidence.Whose.NEIGHBOUR;
        }
    }

    /** How far the route has shown that it reads the database. */
    public enum Proof {
        /** This render read nothing, or nothing that all before it did. */
        REFUTED,
        NONE,
        /** This render added to the evidence, so the next may complete it. */
        GROWING,
        PROVEN
    }

    final Flight flight;
    final PageHistory.@Nullable Step step;
    final List<PageHistory.Copy.Read> reads;
    private final List<Sorted> runs;
    private final List<Footprint> remembered;
    private final Proof proof;

    Sorting(
            Flight flight,
            List<Sorted> runs,
            List<Footprint> remembered,
            Proof proof,
            PageHistory.@Nullable Step step,
            List<PageHistory.Copy.Read> reads) {
        this.flight = flight;
        this.runs = runs;
        this.remembered = remembered;
        this.proof = proof;
        this.step = step;
        this.reads = reads;
    }

    /** In the order in which they were heard. */
    public List<Sorted> runs() {
        return runs;
    }

    /** Reads of earlier renders that count too. Nothing has touched them up to the end of this one. */
    public List<Footprint> remembered() {
        return remembered;
    }

    public Proof proof() {
        return proof;
    }

    /** Whether it was compared with an earlier render, which has taken most neighbours away. */
    public boolean wasCompared() {
        return step != null && step.first() < step.render();
    }

    /** Whether a further render, among other neighbours or none, could take reads away. */
    public boolean couldBeNarrower() {
        return step != null
                && runs.stream()
                        .anyMatch(sorted -> sorted.run().readsTable()
                                && (sorted.evidence() == Evidence.OVERLAP
                                        || sorted.evidence() == Evidence.EVERY_RENDER));
    }
}
