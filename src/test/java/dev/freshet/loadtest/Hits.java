package dev.freshet.loadtest;

import dev.freshet.core.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;

/** Hits a second and CPU per hit, with the server on one core and {@code wrk} on another. */
final class Hits {
    private static final List<Integer> KILOBYTES = List.of(1, 16, 256);
    private static final int LIFETIME = 86_400;

    private record Server(String name, Child child, int port) {}

    private Hits() {}

    static void measure(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        // It sizes its pools as on one core, but is confined to it only once it has started.
        gateway.javaOptions += " -XX:ActiveProcessorCount=1";
        ItemSite site = bench.own(new ItemSite(bench.postgres, 1, gateway.tapPort));
        Server freshet = new Server(
                "Freshet", gateway.start(site.databaseUrl(), site.port(), "--freshet.http.max-age=1d"), gateway.port);
        Peer nginx = Peer.nginx(bench, site.port(), LIFETIME);
        Peer varnish = Peer.varnish(bench, site.port(), LIFETIME);
        List<Server> servers = List.of(
                freshet,
                new Server("nginx", nginx.child(), nginx.port()),
                new Server("Varnish", varnish.child(), varnish.port()));
        List<String> cores = cores();
        for (Server server : servers) {
            for (int size : KILOBYTES) {
                Answer.cache(server.port(), ItemSite.target(0, size));
            }
        }
        bench.warmUp(freshet.child(), () -> {
            for (int size : KILOBYTES) {
                wrk(bench, cores.get(1), freshet, size);
            }
            return null;
        });
        for (Server server : servers) {
            for (ProcessHandle each : server.child().family()) {
                bench.run("taskset", "taskset -a -p -c", cores.get(0), each.pid());
            }
        }
        for (int size : KILOBYTES) {
            String rate = size + " KB: hits a second";
            String cost = size + " KB: CPU per hit, µs";
            List<Callable<?>> turns = new ArrayList<>();
            for (Server server : servers) {
                turns.add(() -> {
                    double before = server.child().cpuSeconds();
                    long renders = site.renders.get();
                    String report = wrk(bench, cores.get(1), server, size);
                    double hits = Bench.last("(\\d+) requests in", report);
                    if (site.renders.get() - renders > hits / 100) {
                        throw new IOException("Over 1% of the answers of " + server.name() + " were not hits.");
                    }
                    bench.sample(cost, server.name(), (server.child().cpuSeconds() - before) * 1e6 / hits);
                    return bench.sample(rate, server.name(), Bench.last("Requests/sec:\\s+([\\d.]+)", report));
                });
            }
            bench.interleave(turns);
            judge(bench, rate, peer -> bench.ratio(rate, "Freshet", peer));
            judge(bench, cost, peer -> bench.ratio(cost, peer, "Freshet"));
        }
    }

    private static void judge(Bench bench, String plot, ToDoubleFunction<String> timesAsGoodAs) {
        double nginx = timesAsGoodAs.applyAsDouble("nginx");
        double varnish = timesAsGoodAs.applyAsDouble("Varnish");
        bench.judge(
                plot,
                bench.medians(plot) + " (" + Results.number(nginx) + " and " + Results.number(varnish)
                        + " times as good)",
                "0.9 of nginx, and as good as Varnish",
                nginx >= 0.9 && varnish >= 1);
    }

    private static String wrk(Bench bench, String core, Server server, int size) throws Exception {
        String report = bench.run(
                "wrk",
                "taskset -c",
                core,
                "wrk -t1 -c64 --timeout 10s -d",
                bench.options.seconds,
                "http://127.0.0.1:" + server.port() + ItemSite.target(0, size));
        if (report.contains("Non-2xx") || report.contains("Socket errors")) {
            throw new IOException(server.name() + " failed under load: " + report);
        }
        return report;
    }

    /** The first and the last core that this process may use. */
    private static List<String> cores() throws IOException {
        String status = Files.readString(Path.of("/proc/self/status"));
        int first = (int) Bench.last("Cpus_allowed_list:\\s+(\\d+)", status);
        int last = (int) Bench.last("Cpus_allowed_list:.*?(\\d+)\n", status);
        if (first == last) {
            throw new SetupException("This row needs two cores.");
        }
        return List.of(Integer.toString(first), Integer.toString(last));
    }
}
