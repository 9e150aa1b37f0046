package dev.freshet.lease;

import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.Set;

/**
 * Which of an edge's registered pages outlasted its absence: the valid ones or the invalid ones,
 * whichever are fewer.
 */
public record Validity(Stamp asOf, boolean listsValid, Set<Eurl> pages) {
    public Validity {
        pages = Set.copyOf(pages);
    }

    /** Says nothing of a page that the upstream has not {@linkplain Holdings#isRegistered registered}. */
    public boolean vouchesFor(Eurl registered) {
        return pages.contains(registered) == listsValid;
    }
}
