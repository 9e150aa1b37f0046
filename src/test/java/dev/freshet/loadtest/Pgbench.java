package dev.freshet.loadtest;

import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Preparer;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/** What the tap costs reads, and what {@code prepare} costs writes. */
final class Pgbench {
    private static final String RATE = "Transactions a second";
    private static final String CPU = "The relay's CPU per transaction, µs";
    private static final String WAL = "WAL bytes per transaction";

    private Pgbench() {}

    static void throughTap(Bench bench) throws Exception {
        DatabaseUrl database = newDatabase(bench);
        new Preparer(database).apply();
        Gateway gateway = new Gateway(bench);
        // No page is asked for, but a gateway needs an origin.
        ItemSite origin = bench.own(new ItemSite(bench.postgres, 1, bench.postgres.port));
        Child freshet = gateway.start(Postgres.url(database.port(), database.name()), origin.port(), "");
        Peer bouncer = Peer.pgbouncer(bench);
        String reads = "-S -T " + bench.options.seconds;
        bench.warmUp(freshet, () -> run(bench, gateway.tapPort, database, "-S -T 4"));
        bench.interleave(List.of(
                () -> relayed(bench, "Freshet", freshet, () -> run(bench, gateway.tapPort, database, reads)),
                () -> relayed(bench, "PgBouncer", bouncer.child(), () -> run(bench, bouncer.port(), database, reads)),
                () -> bench.sample(RATE, "direct", rate(run(bench, database.port(), database, reads)))));
        double ratio = bench.ratio(RATE, "Freshet", "PgBouncer");
        bench.judge(
                "`pgbench -S`, transactions a second",
                bench.medians(RATE) + " (" + Results.number(ratio) + ")",
                "0.9 of PgBouncer",
                ratio >= 0.9);
        bench.note(CPU, bench.medians(CPU));
    }

    private static double relayed(Bench bench, String name, Child relay, Callable<String> pgbench) throws Exception {
        double before = relay.cpuSeconds();
        String report = pgbench.call();
        bench.sample(CPU, name, (relay.cpuSeconds() - before) * 1e6 / Bench.last("actually processed: (\\d+)", report));
        return bench.sample(RATE, name, rate(report));
    }

    static void afterPrepare(Bench bench) throws Exception {
        DatabaseUrl plain = newDatabase(bench);
        DatabaseUrl prepared = bench.postgres.copyOf(plain.name());
        new Preparer(prepared).apply();
        bench.interleave(List.of(writes(bench, "unprepared", plain), writes(bench, "prepared", prepared)));
        for (String plot : List.of(RATE, WAL)) {
            double ratio = bench.median(plot, "prepared") / bench.median(plot, "unprepared");
            bench.note(
                    "`pgbench`: " + plot,
                    bench.medians(plot) + String.format(Locale.ROOT, " (%+.0f%%)", 100 * (ratio - 1)));
        }
    }

    private static Callable<?> writes(Bench bench, String name, DatabaseUrl database) throws SQLException {
        // The first write to a page after a checkpoint logs all of it, which would drown the difference.
        Postgres.execute(database, "update pgbench_accounts set abalance = 0 where aid % 10 = 0");
        return () -> {
            long before = walPosition(database);
            String report = run(bench, database.port(), database, "-T " + bench.options.seconds);
            bench.sample(
                    WAL, name, (walPosition(database) - before) / Bench.last("actually processed: (\\d+)", report));
            return bench.sample(RATE, name, rate(report));
        };
    }

    private static long walPosition(Database database) throws SQLException {
        return Postgres.numbers(database, "select pg_current_wal_insert_lsn() - '0/0'")
                .get(0);
    }

    private static DatabaseUrl newDatabase(Bench bench) throws Exception {
        DatabaseUrl database = bench.postgres.newDatabase();
        bench.run(
                "pgbench",
                bench.postgres.program("pgbench"),
                "-i -q -s 4",
                Postgres.url(database.port(), database.name()));
        return database;
    }

    private static String run(Bench bench, int port, DatabaseUrl database, String options) throws Exception {
        return bench.run(
                "pgbench",
                bench.postgres.program("pgbench"),
                "-n -c 8 -j 2",
                options,
                Postgres.url(port, database.name()) + "?sslmode=disable");
    }

    private static double rate(String report) {
        return Bench.last("tps = ([\\d.]+)", report);
    }
}
