package dev.freshet.edge;

import dev.freshet.cache.DropCause;
import dev.freshet.core.Reason;
import dev.freshet.lease.Holdings;
import dev.freshet.prefetch.Demand;
import dev.freshet.store.Page;
import dev.freshet.upstream.Outdated;
import dev.freshet.url.Eurl;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import dev.freshet.web.Refills;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps the table of wanted pages up to date with what the edge stores, serves and drops. */
final class Interests implements Replica.Watcher, OutcomeListener {
    private final Demand<Refills.Name> demand;
    private final @Nullable Outdated outdated;

    /** Unless it is null, {@code outdated} is told of drops, for the edges that register here. */
    Interests(Demand<Refills.Name> demand, @Nullable Outdated outdated) {
        this.demand = demand;
        this.outdated = outdated;
    }

    /** Has the register follow the table. */
    static Demand.Listener registeredIn(Holdings holdings) {
        return new Demand.Listener() {
            @Override
            public void added(Eurl page) {
                holdings.add(page);
            }

            @Override
            public void refetched(Eurl page) {
                holdings.refetched(page);
            }

            @Override
            public void discarded(Eurl page) {
                holdings.discard(page);
            }
        };
    }

    @Override
    public void stored(Page page, Eurl eurl, Duration fetchTime) {
        Refills.Name name = Refills.Name.of(page);
        if (name.length() <= Refills.Name.USUAL_LENGTH) {
            demand.stored(name, eurl, page.content().weight(), fetchTime);
        }
    }

    @Override
    public void dropped(Page page, Reason cause) {
        if (cause == DropCause.EVICTED) {
            demand.discard(Refills.Name.of(page));
        } else if (cause != DropCause.REPLACED) {
            demand.invalidated(Refills.Name.of(page));
        }
        if (outdated != null) {
            outdated.dropped(page, cause);
        }
    }

    @Override
    public void on(Outcome outcome) {
        if (outcome instanceof Outcome.Hit hit) {
            demand.accessed(Refills.Name.of(hit.page()));
        } else if (outcome instanceof Outcome.Stored stored) {
            demand.accessed(Refills.Name.of(stored.page()));
        }
    }
}
