package dev.freshet.attribution;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Weighs whether a statement that was in every render of a page was there by chance. */
final class Following {

    /** The first render only names a statement; chance has to be beaten in so many more. */
    private static final int LEAST_REPEATS = 2;

    /** A statement that had run this often before has a rate, which a short lull between two renders does not undo. */
    private static final int HABIT = 4;

    private static final int LAST_TO_STAGGER = 3;
    private static final double RARE = 0.15;

    private int renders;
    private boolean explained;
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
    private double fromHabit;

    void add(Candidate candidate, Flight flight, Workload workload) {
        Workload.Study study = candidate.claim.study();
        long count = study == null ? countAtEnd : workload.count(study);
        for (Run run : candidate.runs) {
            int[] pages = run.sighting().inFlight.pages;
            pagesAlways = pagesAlways == null ? pages : InFlight.common(pagesAlways, pages);
        }
        // Two renders that overlap can hear one and the same run, so the second adds nothing.
        if (renders == 0) {
            renders++;
            boolean habitual = study != null && count - candidate.runs.size() >= HABIT;
            fromHabit =
                    study != null && habitual ? workload.expectedFromOthers(study, candidate.runs.size(), flight) : 0;
        } else if (flight.startNanos - endNanos > 0) {
            renders++;
            runsBetween += Math.max(0, count - countAtEnd - candidate.runs.size());
            workBetween += Math.max(0, flight.workAtStart - workAtEnd);
            nanosBetween += Math.max(0, flight.startNanos - endNanos);
            nanosWithin += flight.nanos();
            workBeside += Math.max(0, flight.workAtEnd - flight.workAtStart - (double) flight.nanos());
        }
        countAtEnd = count;
        workAtEnd = flight.workAtEnd;
        endNanos = flight.endNanos;
        explained |= study == null || candidate.claim.paced();
        fromBackground =
                study == null ? 1 : workload.expectedFromBackground(study.statement(), flight.nanos(), flight.endNanos);
    }

    /** How likely it is that others ran it in all those renders. It is 1 if some other page was there each time too. */
    double chance() {
        int repeats = renders - 1;
        if (repeats < LEAST_REPEATS || pagesAlways == null || pagesAlways.length > 1 || explained) {
            return 1;
        }
        return Math.pow(chanceInOneRender(), repeats);
    }

    /** The other pages that were in flight at each of its runs, if only they keep it from being evidence; else none. */
    int[] rivalsOf(Request request) {
        boolean early = renders > 1 && renders <= LAST_TO_STAGGER;
        if (!early || pagesAlways == null || explained || chanceInOneRender() > RARE) {
            return new int[0];
        }
        return Arrays.stream(pagesAlways).filter(page -> page != request.page()).toArray();
    }

    private double chanceInOneRender() {
        // Whoever else runs it does so at some rate for each request, or at some rate in time. The worse is taken.
        double runs = ((double) runsBetween + Workload.UNSEEN) / (renders - 1);
        double byRequests = runs * workBeside / Math.max(1, workBetween);
        double byTime = Math.min(fromBackground, runs * (double) nanosWithin / (double) Math.max(1, nanosBetween));
        return Math.min(1, Math.max(fromHabit, Math.max(byRequests, byTime)));
    }
}
