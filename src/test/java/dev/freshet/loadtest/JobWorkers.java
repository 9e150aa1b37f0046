package dev.freshet.loadtest;

import dev.freshet.database.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A job queue's SQL, which runs outside any request. A page that was charged with any of it could not be kept. */
final class JobWorkers {
    static final String SCHEMA = """
            create sequence job_number;
            create table job (number bigint primary key, due timestamptz not null, done boolean not null default false);
            """;

    private record Worker(double perSecond, String sql) {}

    private static final Worker TAKER = new Worker(5, """
            update job set done = true where number = (
              select number from job where not done and due <= now() order by due limit 1 for update skip locked)
            returning number""");

    private static final List<Worker> WORKERS = List.of(
            TAKER,
            TAKER,
            new Worker(10, "select number from job where not done order by due limit 1 for update skip locked"),
            new Worker(10, "select count(*) from job where not done and due <= now()"),
            new Worker(2, "insert into job values (nextval('job_number'), now() + interval '1 second')"));

    private JobWorkers() {}

    /** Each has a connection of its own, and stops after {@code seconds}. */
    static List<Steady> start(Bench bench, Database database, int seconds) throws SQLException {
        List<Steady> started = new ArrayList<>();
        for (Worker worker : WORKERS) {
            Connection connection = bench.own(database.connect());
            started.add(bench.own(
                    new Steady(worker.perSecond(), seconds, 1, step -> Postgres.row(connection, worker.sql()))));
        }
        return started;
    }
}
