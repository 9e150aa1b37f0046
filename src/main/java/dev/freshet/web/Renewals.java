package dev.freshet.web;

import dev.freshet.core.Reason;
import dev.freshet.core.Threads;
import dev.freshet.store.Page;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Renews expired copies in the background, for {@code stale-while-revalidate}. */
final class Renewals implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Renewals.class);
    private static final int THREADS = 4;
    private static final int MAX_QUEUED = 64;

    private final Refills refills;
    private final Copies copies;
    private final Set<Refills.Name> pending = ConcurrentHashMap.newKeySet();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_QUEUED), Threads.named("renew"));
    private volatile Refills.@Nullable Source source;

    Renewals(Refills refills, Copies copies) {
        this.refills = refills;
        this.copies = copies;
        threads.allowCoreThreadTimeOut(true);
    }

    void fetchFrom(Refills.Source origin) {
        source = origin;
    }

    /** Whether the copy is now being renewed. If not, that is left to the visitor's own request. */
    boolean start(Page stale) {
        Refills.Source origin = source;
        if (origin == null) {
            return false;
        }
        Refills.Name name = Refills.Name.of(stale);
        try {
            if (pending.add(name)) {
                threads.execute(() -> renew(name, stale, origin));
            }
            return true;
        } catch (RejectedExecutionException full) {
            pending.remove(name);
            return false;
        }
    }

    private void renew(Refills.Name name, Page stale, Refills.Source origin) {
        try {
            var status = new AtomicInteger();
            Reason refused = refills.refill(name, (target, headers, maxBytes) -> {
                Refills.Answer answer = origin.get(target, headers, maxBytes);
                status.set(answer.status());
                return answer;
            });
            if (refused != null && status.get() > 0 && status.get() < 500) {
                // It is gone, or private now, so the old copy must not stand in any longer.
                copies.drop(stale, refused);
            }
        } catch (IOException | IllegalArgumentException e) {
            log.debug("A page of {} could not be renewed", name.resource().route(), e);
        } finally {
            pending.remove(name);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
