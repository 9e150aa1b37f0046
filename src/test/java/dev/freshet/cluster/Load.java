package dev.freshet.cluster;

import dev.freshet.core.Threads;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Visitor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Raises prices and reads them, on loopback, and notes each read that is staler than its reader's bound. */
final class Load implements AutoCloseable {
    static final int PRODUCTS = 5;

    final List<String> staleReads = new CopyOnWriteArrayList<>();

    private final TestDatabase db;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4, Threads.named("load"));
    private final Map<Integer, AtomicInteger> prices = new ConcurrentHashMap<>();

    /** When the commit that ended a price was acknowledged, by the page that showed it. */
    private final Map<String, Long> replaced = new ConcurrentHashMap<>();

    /** Every price is 0 at first. */
    Load(TestDatabase db) {
        this.db = db;
        AtomicInteger turn = new AtomicInteger();
        every(200, () -> raise(1 + turn.getAndIncrement() % PRODUCTS));
    }

    /** Commits the next price, and gives it as a page shows it. */
    String raise(int product) {
        int price =
                prices.computeIfAbsent(product, unused -> new AtomicInteger()).incrementAndGet();
        db.commit("update product set price = " + price + " where id = " + product);
        replaced.put(product + " price: " + (price - 1) + "\n", System.nanoTime());
        return "price: " + price + "\n";
    }

    void keepReading(Visitor visitor, Duration bound) {
        AtomicInteger turn = new AtomicInteger();
        every(100, () -> {
            try {
                read(visitor, 1 + turn.getAndIncrement() % PRODUCTS, bound);
            } catch (CompletionException gone) {
                // A node that has been killed shows nothing stale.
            }
        });
    }

    Visitor.Reply read(Visitor visitor, int product, Duration bound) {
        long asked = System.nanoTime();
        Visitor.Reply reply = visitor.get("/product/" + product);
        Duration stale = Duration.ofNanos(asked - replaced.getOrDefault(product + " " + reply.body(), asked));
        if (stale.compareTo(bound) > 0) {
            staleReads.add(visitor.url("/product/" + product) + " was stale by " + stale + ": " + reply.cacheStatus());
        }
        return reply;
    }

    private void every(long millis, Runnable task) {
        var unused = threads.scheduleWithFixedDelay(task, 0, millis, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
