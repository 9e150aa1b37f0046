package dev.freshet.prefetch;

import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The stateless server's list. Requests that are not urgent wait here for the next round, in which each
 * page is rendered once and named to every listener, whoever asked for it. Nothing is kept about clients.
 */
public final class BroadcastList {
    private final int capacity;
    private final Set<Eurl> requested = new LinkedHashSet<>();

    public BroadcastList(int capacity) {
        this.capacity = capacity;
    }

    /** Requests beyond the capacity are lost, and their clients ask again. */
    public synchronized void request(Collection<Eurl> pages) {
        for (Eurl page : pages) {
            if (requested.size() < capacity) {
                requested.add(page);
            }
        }
    }

    /** The next round's pages, first come first served, for as long as {@code fits} finds room. */
    public synchronized List<Eurl> take(Predicate<Eurl> fits) {
        List<Eurl> taken = new ArrayList<>();
        for (Eurl page : requested) {
            if (!fits.test(page)) {
                break;
            }
            taken.add(page);
        }
        taken.forEach(requested::remove);
        return taken;
    }
}
