package dev.freshet.loadtest;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Unique URLs, slow clients and large pages, for a long time, at a gateway with little memory. */
final class Soak {
    private static final int HEAP_MB = 256;
    private static final int DIRECT_MB = 64;
    private static final int CACHE_MB = 64;
    private static final int ITEMS = 200;
    private static final int SLOW_CLIENTS = 32;
    private static final int USUAL_KB = 16;
    private static final int HUGE_KB = 2560;
    private static final String HEAP = "Heap after a full collection, MB";
    private static final String RESIDENT = "Resident memory, MB";
    private static final String DISK = "Cache Directory, MB";

    private Soak() {}

    static void measure(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        gateway.javaOptions =
                "-Xmx%dm -XX:MaxDirectMemorySize=%dm -XX:+ExitOnOutOfMemoryError -Xlog:gc:file=%s::filecount=0"
                        .formatted(HEAP_MB, DIRECT_MB, bench.log("gc"));
        ItemSite site = bench.own(new ItemSite(bench.postgres, ITEMS, gateway.tapPort));
        Child freshet = gateway.start(
                site.databaseUrl(),
                site.port(),
                "--freshet.cache.memory=" + CACHE_MB + "MB --freshet.http.max-buffered=32MB");
        Oracle oracle = bench.own(new Oracle(site.database, ItemSite.EDIT));
        Oracle.Reader hot = oracle.new Reader(gateway.port);
        Oracle.Reader flood = oracle.new Reader(gateway.port);
        Zipf read = new Zipf(ITEMS, 1);
        Zipf written = new Zipf(ITEMS, 2);
        double seconds = bench.options.minutes * 60;
        long end = System.nanoTime() + (long) (seconds * 1e9);

        Map<String, Steady> loads = new LinkedHashMap<>();
        loads.put("writes", new Steady(2, seconds, 1, step -> oracle.write(written.at(step))));
        loads.put(
                "popular reads",
                new Steady(20, seconds, 4, step -> hot.read(read.at(step), ItemSite.target(read.at(step), USUAL_KB))));
        loads.put(
                "unique URLs",
                new Steady(
                        25,
                        seconds,
                        4,
                        step -> flood.read(
                                step % ITEMS,
                                ItemSite.target(step % ITEMS, step % 10 == 0 ? 10 * USUAL_KB : USUAL_KB) + "?unique="
                                        + step)));
        loads.put("slow clients", new Steady(0.5, seconds, SLOW_CLIENTS, step -> dawdle(gateway.port, step, end)));
        loads.values().forEach(bench::own);

        List<Double> heap = new ArrayList<>();
        double mostResident = 0;
        double mostDisk = 0;
        while (System.nanoTime() < end && freshet.process.isAlive()) {
            Thread.sleep((long) Math.max(3000, seconds * 1000 / 30));
            long pid = freshet.process.pid();
            heap.add(bench.sample(HEAP, "Freshet", liveMegabytes(bench, pid)));
            double resident =
                    Bench.last("VmRSS:\\s+(\\d+)", Files.readString(Path.of("/proc/" + pid + "/status"))) / 1024;
            mostResident = Math.max(mostResident, bench.sample(RESIDENT, "Freshet", resident));
            mostDisk = Math.max(
                    mostDisk,
                    bench.sample(
                            DISK, "Freshet", bytes(gateway.data.resolve("pages").toFile()) / 1048576.0));
        }

        boolean lasted = freshet.process.isAlive() && !freshet.output().contains("OutOfMemory");
        bench.judge(
                "%s minutes in %d MB of heap and %d MB of direct memory"
                        .formatted(Results.number(bench.options.minutes), HEAP_MB, DIRECT_MB),
                lasted ? "ran to the end" : "ran out of memory, or stopped",
                "runs to the end",
                lasted);
        for (var load : loads.entrySet()) {
            if (!lasted) {
                load.getValue().close();
            }
            String fault = load.getValue()
                    .await()
                    .map(first -> ", first with " + first)
                    .orElse("");
            bench.judge(
                    "Failures among " + load.getKey(),
                    load.getValue().failed + " failed and " + load.getValue().done + " did not" + fault,
                    "none",
                    fault.isEmpty());
        }
        bench.judge(
                "Popular reads",
                hot.staleness() + "; " + hot.hits + " hits",
                "some hits, none stale past 2 s",
                hot.pastBound.get() + flood.pastBound.get() == 0 && hot.hits.get() > 0);
        int third = Math.max(1, heap.size() / 3);
        double middle = Results.percentile(heap.subList(heap.size() / 3, heap.size() / 3 + third), 50);
        double last = Results.percentile(heap.subList(heap.size() - third, heap.size()), 50);
        bench.judge(
                HEAP,
                "%.0f in the middle third, %.0f in the last, %.0f at most"
                        .formatted(middle, last, Collections.max(heap)),
                "grows by under 15%",
                last < 1.15 * middle);
        bench.judge(
                DISK, Results.number(mostDisk) + " at most", "within the cache's " + CACHE_MB, mostDisk <= CACHE_MB);
        bench.note(RESIDENT, Results.number(mostResident) + " at most");
    }

    /** The JVM skips a collection that is asked for while a thread is inside zlib, so it may take several tries. */
    private static double liveMegabytes(Bench bench, long pid) throws IOException, InterruptedException {
        int known = Files.readString(bench.log("gc")).length();
        String news = "";
        for (int tries = 0; tries < 10 && !news.contains("Pause Full"); tries++) {
            bench.run("jcmd", Path.of(System.getProperty("java.home"), "bin/jcmd"), pid, "GC.run");
            news = Files.readString(bench.log("gc")).substring(known);
        }
        return Bench.last("Pause Full .*->(\\d+)M", news);
    }

    /** Asks for a huge page, of its own or a hot one, sips at it for up to a minute, and hangs up. */
    private static void dawdle(int port, int step, long end) throws IOException, InterruptedException {
        try (Socket socket = new Socket()) {
            socket.setReceiveBufferSize(4096);
            socket.setSoTimeout(60_000);
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            int item = step % 2 == 0 ? ITEMS - 1 : step % ITEMS;
            String request = "GET " + ItemSite.target(item, HUGE_KB) + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
            String status = new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
            if (!status.equals("HTTP/1.1 200")) {
                throw new IOException("A slow client got " + status);
            }
            for (int sip = 0; sip < 100 && System.nanoTime() < end; sip++) {
                Thread.sleep(500);
                if (socket.getInputStream().readNBytes(4096).length < 4096) {
                    throw new IOException("A slow client was cut off.");
                }
            }
        }
    }

    /** Files come and go meanwhile, which {@code java.io} takes in its stride. */
    private static long bytes(java.io.File file) {
        java.io.File[] inside = file.listFiles();
        return inside == null
                ? file.length()
                : Arrays.stream(inside).mapToLong(Soak::bytes).sum();
    }
}
