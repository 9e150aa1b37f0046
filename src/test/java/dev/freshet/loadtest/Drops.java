package dev.freshet.loadtest;

import dev.freshet.cache.CacheListener;
import dev.freshet.cache.DropCause;
import dev.freshet.core.Threads;
import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import java.io.BufferedReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** From sending an update until its page is dropped, beside the time until {@code pg_recvlogical} prints it. */
final class Drops {
    private static final int RATE = 500;
    private static final String FLOOR = "pg_recvlogical";
    private static final String MADE = "Commits made a second";
    private static final String MEDIAN = "Commit to drop at 500 a second, p50, ms";
    private static final String TAIL = "Commit to drop at 500 a second, p99, ms";
    private static final Pattern PRINTED = Pattern.compile("UPDATE: .*?id\\[integer]:(\\d+)");
    private static final Pattern DROPPED = Pattern.compile("/item/(\\d+)/");

    private final Bench bench;
    private final int commits;
    private final Map<Integer, Long> sent = new ConcurrentHashMap<>();
    private final BlockingQueue<Double> millis = new LinkedBlockingQueue<>();

    private Drops(Bench bench) {
        this.bench = bench;
        this.commits = RATE * bench.options.seconds;
    }

    static void measure(Bench bench) throws Exception {
        new Drops(bench).compare();
    }

    private void compare() throws Exception {
        InnerGateway gateway = InnerGateway.start(bench, commits);
        gateway.manager().addListener(new CacheListener() {
            @Override
            public void dropped(Drop drop) {
                if (drop.cause() == DropCause.ROW_CHANGED) {
                    arrived(DROPPED.matcher(drop.page().resource().url().typeA()));
                }
            }
        });
        Oracle cached = bench.own(new Oracle(gateway.site().database, ItemSite.EDIT));
        Oracle floor = bench.own(new Oracle(followedByPgRecvlogical(), ItemSite.EDIT));
        bench.say("warming up");
        for (int turn = 0; turn < 2; turn++) {
            gateway.fill(0, commits);
            commit(cached);
        }
        commit(floor);
        bench.profileThisProcess();
        bench.interleave(List.of(
                () -> {
                    gateway.fill(0, commits);
                    // Lets the files and the compiler catch up with the fills.
                    Thread.sleep(1000);
                    return note("Freshet", commit(cached));
                },
                () -> note(FLOOR, commit(floor))));
        if (bench.median(MADE, "Freshet") < 0.95 * RATE) {
            bench.judge(MADE, bench.medians(MADE), Integer.toString(RATE), false);
        }
        bench.judge(
                MEDIAN,
                bench.medians(MEDIAN),
                "within 3 of the floor",
                bench.median(MEDIAN, "Freshet") <= bench.median(MEDIAN, FLOOR) + 3);
        bench.judge(TAIL, bench.medians(TAIL), "under 15", bench.median(TAIL, "Freshet") < 15);
    }

    private Database followedByPgRecvlogical() throws Exception {
        DatabaseUrl database = ItemSite.newDatabase(bench.postgres, commits);
        Postgres.execute(
                database, "select pg_create_logical_replication_slot('" + database.name() + "', 'test_decoding')");
        var command = Child.command(
                bench.postgres.program(FLOOR),
                "--start --no-loop -f - -S",
                database.name(),
                "-d",
                Postgres.url(database.port(), database.name()));
        BufferedReader output =
                bench.own(new Child(command, bench.log(FLOOR), true)).process.inputReader();
        Threads.named(FLOOR)
                .newThread(() -> {
                    try {
                        output.lines().forEach(line -> arrived(PRINTED.matcher(line)));
                    } catch (UncheckedIOException ended) {
                        // The row is over.
                    }
                })
                .start();
        return database;
    }

    private void arrived(Matcher id) {
        Long start = id.find() ? sent.remove(Integer.valueOf(id.group(1))) : null;
        if (start != null) {
            millis.add((System.nanoTime() - start) / 1e6);
        }
    }

    private List<Double> commit(Oracle writer) throws Exception {
        Steady writes = bench.own(new Steady(RATE, bench.options.seconds, 1, id -> {
            sent.put(id, System.nanoTime());
            writer.write(id);
        }));
        writes.finish();
        List<Double> times = new ArrayList<>();
        while (times.size() < writes.done.get()) {
            Double next = millis.poll(10, TimeUnit.SECONDS);
            if (next == null) {
                throw new TimeoutException(sent.size() + " commits were never heard of.");
            }
            times.add(next);
        }
        return times;
    }

    private double note(String contender, List<Double> times) {
        bench.sample(MADE, contender, (double) times.size() / bench.options.seconds);
        bench.sample(MEDIAN, contender, Results.percentile(times, 50));
        return bench.sample(TAIL, contender, Results.percentile(times, 99));
    }
}
