package dev.freshet.loadtest;

import dev.freshet.broadcast.ReportServlet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** From sending an update until each of 5,000 held connections has read its report. */
final class Listeners {
    private static final int LISTENERS = 5_000;
    private static final int BATCH = 50;
    private static final String PLOT = "5,000 listeners told of a commit, p99, ms";

    private final Selector selector;
    private final ByteBuffer buffer = ByteBuffer.allocate(4096);

    private Listeners(Selector selector) {
        this.selector = selector;
    }

    static void measure(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        ItemSite site = bench.own(new ItemSite(bench.postgres, 1, gateway.tapPort));
        // So that no periodic report passes for the commit's. Heartbeats stop while there is news.
        Child freshet = gateway.start(site.databaseUrl(), site.port(), "--freshet.reports.interval=1h");
        Oracle writer = bench.own(new Oracle(site.database, ItemSite.EDIT));
        Listeners listeners = new Listeners(bench.own(Selector.open()));
        bench.say("connecting");
        for (int i = 0; i < LISTENERS; i += BATCH) {
            Set<SelectionKey> batch = new HashSet<>();
            while (batch.size() < BATCH) {
                batch.add(listeners.connect(bench, gateway.port));
            }
            listeners.awaitEvents(batch, System.nanoTime());
        }
        Callable<List<Double>> round = () -> {
            List<Double> millis = new ArrayList<>();
            for (int commit = 0; commit < 5 * bench.options.seconds; commit++) {
                Answer.cache(gateway.port, ItemSite.target(0, 1));
                while (listeners.selector.select(listeners::readsEventEnd, 50) > 0) {
                    // Whatever came before the commit does not count.
                }
                long start = System.nanoTime();
                writer.write(0);
                millis.addAll(listeners.awaitEvents(new HashSet<>(listeners.selector.keys()), start));
            }
            return millis;
        };
        bench.warmUp(freshet, round);
        for (int i = 0; i < bench.options.rounds; i++) {
            bench.sample(PLOT, "Freshet", Results.percentile(round.call(), 99));
        }
        bench.judge(PLOT, bench.medians(PLOT), "under 150", bench.median(PLOT, "Freshet") < 150);
    }

    private SelectionKey connect(Bench bench, int port) throws IOException {
        SocketChannel channel =
                bench.own(SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
        channel.write(StandardCharsets.US_ASCII.encode(
                "GET " + ReportServlet.STREAM + "?coding=compact HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"));
        return channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    private List<Double> awaitEvents(Set<SelectionKey> waiting, long start) throws IOException, TimeoutException {
        List<Double> millis = new ArrayList<>();
        while (!waiting.isEmpty()) {
            if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(8)) {
                throw new TimeoutException(waiting.size() + " listeners got no report.");
            }
            selector.select(
                    key -> {
                        if (readsEventEnd(key) && waiting.remove(key)) {
                            millis.add((System.nanoTime() - start) / 1e6);
                        }
                    },
                    100);
        }
        return millis;
    }

    private boolean readsEventEnd(SelectionKey key) {
        try {
            int length = ((SocketChannel) key.channel()).read(buffer.clear());
            if (length < 0) {
                throw new IOException("The gateway hung up on a listener.");
            }
            return new String(buffer.array(), 0, length, StandardCharsets.US_ASCII).contains("\n\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
