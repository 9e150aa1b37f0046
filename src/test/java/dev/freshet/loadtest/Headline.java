package dev.freshet.loadtest;

import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Preparer;
import dev.freshet.demo.shop.SampleData;
import dev.freshet.demo.shop.Shop;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The same Zipf reads go to every cache at once, while writes go on. Renders are counted before the origin. */
final class Headline {
    /** So that Varnish's pages expire during the run. */
    private static final int LEAST_SECONDS = 75;

    private static final int SHOP_PAGES = 500;
    private static final String RENDERS = "Origin renders";
    private static final String NGINX = "nginx at 1 s";

    /**
     * A site and its load. Writes fall on its pages by the same law as reads, so the hottest page changes most.
     *
     * @param edit takes a text that the page shows, and a row's id
     */
    private record Workload(
            Database database,
            String edit,
            int pages,
            IntUnaryOperator idAtRank,
            IntFunction<String> target,
            double reads,
            double writes,
            int seconds) {}

    private record Contender(String name, Oracle.Reader reader, Peer counter) {}

    private Headline() {}

    static void ofShop(Bench bench) throws Exception {
        DatabaseUrl database = bench.postgres.newDatabase();
        try (Connection connection = database.connect()) {
            SampleData.install(connection);
        }
        new Preparer(database).apply();
        Gateway gateway = new Gateway(bench);
        int origin = Child.freePort();
        bench.own(Shop.start(Map.of(
                "freshet.enabled",
                false,
                "server.port",
                origin,
                "spring.datasource.url",
                "jdbc:postgresql://127.0.0.1:" + gateway.tapPort + "/" + database.name(),
                "spring.datasource.username",
                "postgres")));
        Peer counter = Peer.counter(bench, origin);
        gateway.start(Postgres.url(database.port(), database.name()), counter.port(), "");
        int seconds = Math.max(LEAST_SECONDS, 2 * bench.options.rounds * bench.options.seconds);
        compare(
                bench,
                gateway,
                counter,
                origin,
                new Workload(
                        database,
                        "update product set description = ? where id = ?",
                        SHOP_PAGES,
                        rank -> rank + 1,
                        id -> "/product/" + id,
                        100,
                        1,
                        seconds));
    }

    static void ofRedmine(Bench bench) throws Exception {
        Gateway gateway = new Gateway(bench);
        Redmine redmine = new Redmine(bench, gateway);
        int origin = redmine.newPort();
        Peer counter = Peer.counter(bench, origin);
        gateway.start(redmine.databaseUrl, counter.port(), Redmine.RECIPE);
        redmine.serve(origin, gateway.tapPort);
        int seconds = Math.max(LEAST_SECONDS, 4 * bench.options.rounds * bench.options.seconds);
        compare(
                bench,
                gateway,
                counter,
                origin,
                new Workload(
                        redmine.database,
                        "update issues set description = ?, updated_on = now() where id = ?",
                        redmine.issues.size(),
                        redmine::issue,
                        id -> "/issues/" + id,
                        6,
                        0.06,
                        seconds));
    }

    private static void compare(Bench bench, Gateway gateway, Peer freshetCounter, int origin, Workload load)
            throws Exception {
        Oracle oracle = bench.own(new Oracle(load.database(), load.edit()));
        Peer bare = Peer.counter(bench, origin);
        Peer nginxCounter = Peer.counter(bench, origin);
        Peer varnishCounter = Peer.counter(bench, origin);
        int varnish = Peer.varnish(bench, varnishCounter.port(), 60).port();
        Contender freshet = new Contender("Freshet", oracle.new Reader(gateway.port), freshetCounter);
        List<Contender> contenders = List.of(
                freshet,
                new Contender("no cache", oracle.new Reader(bare.port()), bare),
                new Contender(
                        NGINX,
                        oracle
                        .new Reader(Peer.nginx(bench, nginxCounter.port(), 1).port()),
                        nginxCounter),
                new Contender("Varnish at 60 s", oracle.new Reader(varnish), varnishCounter));

        bench.say("filling %d pages", load.pages());
        int[] ids = IntStream.range(0, load.pages()).map(load.idAtRank()).toArray();
        for (int id : ids) {
            oracle.reset(id);
        }
        for (int port : List.of(gateway.port, varnish, gateway.port)) {
            for (int id : ids) {
                Answer.cache(port, load.target().apply(id));
            }
        }

        bench.say("reading and writing for %d s", load.seconds());
        Zipf read = new Zipf(ids.length, 1);
        Zipf written = new Zipf(ids.length, 2);
        Map<Contender, Long> before = new HashMap<>();
        List<Steady> loads = new ArrayList<>();
        for (Contender each : contenders) {
            before.put(each, each.counter().renders());
            loads.add(bench.own(new Steady(load.reads(), load.seconds(), 8, step -> {
                int id = ids[read.at(step)];
                each.reader().read(id, load.target().apply(id));
            })));
        }
        Steady writes =
                bench.own(new Steady(load.writes(), load.seconds(), 1, step -> oracle.write(ids[written.at(step)])));
        writes.finish();
        for (Steady each : loads) {
            each.finish();
        }

        for (Contender each : contenders) {
            long renders = each.counter().renders() - before.get(each);
            bench.sample(
                    RENDERS + " per 1,000 reads",
                    each.name(),
                    1000.0 * renders / each.reader().reads.get());
            bench.sample(
                    "Stale reads", each.name(), (double) each.reader().stale.get());
        }
        String plot = RENDERS + " per 1,000 reads";
        bench.judge(
                "%s (%d pages, %d reads, %d writes, %d s)"
                        .formatted(plot, ids.length, freshet.reader().reads.get(), writes.done.get(), load.seconds()),
                bench.medians(plot),
                "a tenth of " + NGINX,
                bench.median(plot, "Freshet") <= bench.median(plot, NGINX) / 10);
        bench.judge(
                "Stale reads",
                contenders.stream()
                        .map(each -> each.name() + ": " + each.reader().staleness())
                        .collect(Collectors.joining("; ")),
                "none past 2 s",
                freshet.reader().pastBound.get() == 0);
    }
}
