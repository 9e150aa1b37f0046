package dev.freshet.refresh;

import dev.freshet.cache.CacheListener;
import dev.freshet.cache.DropCause;
import dev.freshet.chore.Chore;
import dev.freshet.config.RefreshProperties;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.upstream.Refiller;
import dev.freshet.web.Copy;
import dev.freshet.web.Refills;
import java.time.Duration;
import java.util.Set;

/** Queues the hot pages among those dropped, and fetches them as a stranger. A refreshed page must earn its next refresh. */
final class Refresher implements CacheListener {
    /** An evicted page has no room, a replaced one is back, a purged one was not wanted, and one shed under load would add to it. */
    private static final Set<Reason> CAUSES =
            Set.of(DropCause.ROW_CHANGED, DropCause.TABLE_CHANGED, DropCause.SCHEMA_CHANGED, DropCause.EXPIRED);

    final Chore chore = new Chore("refresh", this::round);
    private final int minHits;
    private final RefreshQueue<Refills.Name> queue;
    private final Refiller refiller;

    Refresher(RefreshProperties settings, Refiller refiller, Ticker ticker) {
        this.minHits = settings.minHits();
        this.queue = new RefreshQueue<>(settings.rate(), settings.maxQueued(), ticker);
        this.refiller = refiller;
    }

    @Override
    public void dropped(Drop drop) {
        if (CAUSES.contains(drop.cause()) && drop.page().content() instanceof Copy copy && copy.hits() >= minHits) {
            Refills.Name name = Refills.Name.of(drop.page());
            if (name.length() <= Refills.Name.USUAL_LENGTH) {
                queue.add(name);
                chore.wake();
            }
        }
    }

    private Duration round() {
        Refills.Name name = queue.poll();
        if (name != null) {
            refiller.refill(name);
        }
        return queue.untilNext();
    }
}
