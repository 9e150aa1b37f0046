package dev.freshet.loadtest;

import dev.freshet.store.PageStore;
import dev.freshet.web.Copy;
import java.lang.management.ManagementFactory;

/** What one more page costs a whole gateway's heap: key, headers, footprint, index entry and its file's name. */
final class Memory {
    private static final int WARM_UP = 1000;
    private static final String PLOT = "Heap per page beyond its bodies, whole gateway, bytes";

    private Memory() {}

    static void measure(Bench bench) throws Exception {
        int pages = 2000 * bench.options.seconds;
        InnerGateway gateway = InnerGateway.start(bench, WARM_UP + pages);
        PageStore store = gateway.node().context().getBean(PageStore.class);
        bench.profileThisProcess();
        gateway.fill(0, WARM_UP);
        long before = liveHeap() - bodies(store);
        long counted = store.bytes() - bodies(store);
        gateway.fill(WARM_UP, WARM_UP + pages);
        double perPage = bench.sample(PLOT, "Freshet", (double) (liveHeap() - bodies(store) - before) / pages);
        double charged = (double) (store.bytes() - bodies(store) - counted) / pages;
        bench.judge(PLOT, Results.number(perPage), "under 1,024", perPage < 1024);
        bench.judge(
                "Of that, counted against `freshet.cache.memory`",
                Results.number(charged),
                "all of it",
                charged >= perPage);
    }

    static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static long bodies(PageStore store) {
        return store.all()
                .mapToLong(page -> ((Copy) page.content()).response().body().size())
                .sum();
    }
}
