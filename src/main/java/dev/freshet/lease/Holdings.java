package dev.freshet.lease;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An edge's side of its register: the pages that it wants, valid or not, and what its upstream has been
 * told of them. One renewal is out at a time. When the upstream turns out to know nothing, the register
 * is sent again a step a poll, so that neither a restart nor a hand-off brings a flood.
 */
public final class Holdings {
    /** The most pages that an edge registers. */
    public static final int MAX_PAGES = 65_536;

    private final String name;
    private final int step;

    /** Several hosts and variants can share an eURL. */
    private final Multiset<Eurl> wanted = HashMultiset.create();

    private final Map<Eurl, Long> countedAt = new HashMap<>();
    private final Set<Eurl> untold = new LinkedHashSet<>();
    private long token;
    private long renewals;

    /** No renewal holds more than {@code step} pages. */
    public Holdings(String name, int step) {
        this.name = name;
        this.step = step;
    }

    /** One more copy or invalid entry has this eURL. */
    public synchronized void add(Eurl page) {
        wanted.add(page);
        untold.add(page);
    }

    /** A page that is wanted already was fetched again, which a stateless upstream may need to count. */
    public synchronized void refetched(Eurl page) {
        if (wanted.contains(page)) {
            untold.add(page);
        }
    }

    public synchronized void discard(Eurl page) {
        if (wanted.remove(page, 1) != 1) {
            return;
        }
        if (countedAt.containsKey(page)) {
            untold.add(page);
        } else {
            untold.remove(page);
        }
    }

    /** The next renewal. Follow it with {@link #accepted} or {@link #unanswered}. */
    public synchronized Renewal next() {
        if (untold.size() > 2 * MAX_PAGES) {
            startOver(0); // cheaper than all the discards that have piled up
        }
        List<Renewal.Claim> requested = new ArrayList<>();
        List<Renewal.Claim> discarded = new ArrayList<>();
        Iterator<Eurl> pages = untold.iterator();
        for (int taken = 0; taken < step && pages.hasNext(); taken++) {
            Eurl page = pages.next();
            pages.remove();
            // From now on the upstream may have it, so it must hear of a discard.
            long mark = countedAt.computeIfAbsent(page, first -> 0L);
            (wanted.contains(page) ? requested : discarded).add(new Renewal.Claim(page, mark));
        }
        return new Renewal(name, token, ++renewals, requested, discarded);
    }

    public synchronized void accepted(Renewal renewal, Receipt receipt) {
        boolean forgotten = receipt.token() != token;
        if (forgotten) {
            startOver(receipt.token());
        }
        renewal.discarded().forEach(claim -> countedAt.remove(claim.page()));
        for (Renewal.Claim claim : renewal.requested()) {
            countedAt.put(claim.page(), receipt.mark());
            if (!wanted.contains(claim.page())) {
                untold.add(claim.page());
            } else if (forgotten) {
                untold.remove(claim.page());
            }
        }
    }

    /** The renewal may or may not have arrived, so its pages count as unregistered until they are told again. */
    public synchronized void unanswered(Renewal renewal) {
        renewal.requested().forEach(claim -> untold.add(claim.page()));
        renewal.discarded().forEach(claim -> untold.add(claim.page()));
    }

    /** Whether the page is surely in the upstream's register. Ask only while no renewal is out. */
    public synchronized boolean isRegistered(Eurl page) {
        return countedAt.getOrDefault(page, 0L) > 0 && !untold.contains(page);
    }

    /** A renewal with no pages, by which the upstream knows whose lease to end. */
    public synchronized Renewal farewell() {
        return new Renewal(name, token, ++renewals, List.of(), List.of());
    }

    private void startOver(long newToken) {
        token = newToken;
        countedAt.clear();
        untold.clear();
        untold.addAll(wanted.elementSet());
    }
}
