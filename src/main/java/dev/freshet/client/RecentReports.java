package dev.freshet.client;

import dev.freshet.report.Report;
import dev.freshet.report.Segment;
import dev.freshet.url.Eurl;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * The segments heard lately, against which an arriving page is checked. Not thread-safe.
 *
 * <p>They reach back before the request too: behind a load balancer, a page can come from an edge that
 * has not yet heard what this client has.
 */
final class RecentReports {
    /** A gap is a stretch of which the client knows nothing. It counts only against requests already out. */
    private record Heard(long number, long nanos, Segment segment, boolean gap) {}

    private final Deque<Heard> heard = new ArrayDeque<>();
    private long count;
    private int entries;

    Fetch begin(long now) {
        return new Fetch(now, count);
    }

    void add(Segment segment, long now) {
        remember(new Heard(++count, now, segment, false));
    }

    void addGap(long upTo, long now) {
        remember(new Heard(++count, now, Segment.dropAll(upTo), true));
    }

    void clear() {
        heard.clear();
        entries = 0;
    }

    boolean overtook(Fetch fetch, Eurl page, long counter) {
        for (Iterator<Heard> back = heard.descendingIterator(); back.hasNext(); ) {
            Heard next = back.next();
            if (fetch.startNanos() - next.nanos() > Fetch.UPSTREAM_LAG.toNanos()) {
                return false;
            }
            boolean counts = !next.gap() || next.number() > fetch.reportsHeard();
            if (counts && next.segment().invalidates(page, counter)) {
                return true;
            }
        }
        return false;
    }

    private void remember(Heard latest) {
        heard.addLast(latest);
        entries += latest.segment().entries().size();
        long useful = Fetch.LONGEST.plus(Fetch.UPSTREAM_LAG).toNanos();
        while (latest.nanos() - heard.getFirst().nanos() > useful) {
            removeOldest();
        }
        // What is let go early counts as having named every page.
        Heard last = null;
        long upTo = 0;
        while (heard.size() > 2 * Report.MAX_SEGMENTS || entries > 4 * Report.MAX_ENTRIES) {
            last = removeOldest();
            upTo = Math.max(upTo, last.segment().to());
        }
        if (last != null) {
            heard.addFirst(new Heard(last.number(), last.nanos(), Segment.dropAll(upTo), false));
        }
    }

    private Heard removeOldest() {
        Heard oldest = heard.removeFirst();
        entries -= oldest.segment().entries().size();
        return oldest;
    }
}
