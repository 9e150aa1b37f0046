package dev.freshet.attribution;

import org.jspecify.annotations.Nullable;

/** Weighs whether a statement that was in every render of a page was there by chance. */
final class Following {
    /** A statement that has not been seen between the renders is taken to run this often there. */
    private static final double UNSEEN = 0.25;

    /** The first render only names a statement; chance has to be beaten in so many more. */
    private static final int LEAST_REPEATS = 2;

    private int renders;
    private boolean paced;
    private int @Nullable [] pagesAlways;
    private long countAtEnd;
    private double workAtEnd;
    private long endNanos;
    private long runsBetween;
    private double workBetween;
    private long nanosBetween;
    private long nanosWithin;
    private double workBeside;
    private double fromBackground;

    void add(Candidate candidate, Flight flight, Workload workload) {
        Workload.Study study = candidate.claim.study();
        long count = study == null ? countAtEnd : workload.count(study);
        for (Run run : candidate.runs) {
            int[] pages = run.sighting().inFlight.pages;
            pagesAlways = pagesAlways == null ? pages : InFlight.common(pagesAlways, pages);
        }
        if (renders++ > 0) {
            runsBetween += Math.max(0, count - countAtEnd - candidate.runs.size());
            workBetween += Math.max(0, flight.workAtStart - workAtEnd);
            nanosBetween += Math.max(0, flight.startNanos - endNanos);
            nanosWithin += flight.nanos();
            workBeside += Math.max(0, flight.workAtEnd - flight.workAtStart - (double) flight.nanos());
        }
        countAtEnd = count;
        workAtEnd = flight.workAtEnd;
        endNanos = flight.endNanos;
        paced |= candidate.claim.paced();
        fromBackground = study == null
                ? 1
                : workload.expectedFromBackground(study.statement(), flight.nanos(), flight.endNanos);
    }

    /** How likely it is that others ran it in all those renders. It is 1 if some other page was there each time too. */
    double chance() {
        int repeats = renders - 1;
        if (repeats < LEAST_REPEATS || pagesAlways == null || pagesAlways.length > 1 || paced) {
            return 1;
        }
        // Whoever else runs it does so at some rate for each request, or at some rate in time. The worse is taken.
        double runs = ((double) runsBetween + UNSEEN) / repeats;
        double byRequests = runs * workBeside / Math.max(1, workBetween);
        double byTime = Math.min(fromBackground, runs * (double) nanosWithin / (double) Math.max(1, nanosBetween));
        return Math.pow(Math.min(1, Math.max(byRequests, byTime)), repeats);
    }
}
