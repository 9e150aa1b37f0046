package dev.freshet.loadtest;

import dev.freshet.store.PageStore;
import dev.freshet.web.Copy;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/** What one more page costs a whole gateway's heap: key, headers, footprint, index entry and its file's name. */
final class Memory {
    private static final int WARM_UP = 1000;
    private static final int PAGES = 10_000;
    private static final String PLOT = "Heap per page beyond its bodies, whole gateway, bytes";

    private Memory() {}

    static void measure(Bench bench) throws Exception {
        InnerGateway gateway = InnerGateway.start(bench, WARM_UP + PAGES);
        PageStore store = gateway.node().context().getBean(PageStore.class);
        gateway.fill(0, WARM_UP);
        Map<String, Long> classesBefore = histogram();
        long before = liveHeap() - bodies(store);
        long counted = store.bytes() - bodies(store);
        gateway.fill(WARM_UP, WARM_UP + PAGES);
        double perPage = bench.sample(PLOT, "Freshet", (double) (liveHeap() - bodies(store) - before) / PAGES);
        double charged = (double) (store.bytes() - bodies(store) - counted) / PAGES;
        if (bench.options.profile) {
            histogram().forEach((name, bytes) -> {
                long each = (bytes - classesBefore.getOrDefault(name, 0L)) / PAGES;
                if (each >= 4) {
                    bench.say("%6d bytes a page, bodies included: %s", each, name);
                }
            });
        }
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

    /** The live bytes of each class, the greatest first. */
    private static Map<String, Long> histogram() throws JMException {
        String table = (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {null},
                        new String[] {String[].class.getName()});
        Map<String, Long> bytes = new LinkedHashMap<>();
        Pattern.compile("(?m)^ *\\d+: +\\d+ +(\\d+) +(\\S+)")
                .matcher(table)
                .results()
                .forEach(line -> bytes.put(line.group(2), Long.parseLong(line.group(1))));
        return bytes;
    }

    private static long bodies(PageStore store) {
        return store.all()
                .mapToLong(page -> ((Copy) page.content()).response().body().size())
                .sum();
    }
}
