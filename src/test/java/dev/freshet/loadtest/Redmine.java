package dev.freshet.loadtest;

import com.google.common.base.Joiner;
import dev.freshet.core.SetupException;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Preparer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Redmine, either the one that was given, or Debian's, set up as the tests of its recipe do it. */
final class Redmine {
    static final String RECIPE = "--config config/redmine.yaml";

    private static final Path SCRIPTS =
            Path.of("src/test/resources/dev/freshet/sites/redmine").toAbsolutePath();
    private static final int ISSUES = 30;

    /** Installed once, for every row that needs it. */
    private static Path home;

    private static DatabaseUrl installed;

    final DatabaseUrl database;
    final String databaseUrl;
    final List<Long> issues;
    private final Bench bench;

    Redmine(Bench bench, Gateway gateway) throws Exception {
        this.bench = bench;
        if (isGiven()) {
            databaseUrl = bench.options.redmineDatabase;
            gateway.tapPort = bench.options.redmineTapPort;
        } else {
            install(bench);
            databaseUrl = Postgres.url(installed.port(), installed.name());
        }
        database = DatabaseUrl.parse(databaseUrl);
        new Preparer(database).apply();
        issues = Postgres.numbers(database, """
                select i.id from issues i join projects p on p.id = i.project_id
                where p.is_public and p.status = 1 and not i.is_private
                  and not exists (select from members m join users u on u.id = m.user_id
                                  where m.project_id = p.id and u.type = 'GroupAnonymous')
                order by i.id limit\s""" + ISSUES);
        if (issues.isEmpty()) {
            throw new SetupException("This Redmine has no public issues to read.");
        }
    }

    boolean isGiven() {
        return bench.options.redmineUrl != null;
    }

    int issue(int rank) {
        return issues.get(rank % issues.size()).intValue();
    }

    int newPort() throws IOException {
        return isGiven() ? bench.options.redmineUrl.getPort() : Child.freePort();
    }

    /** Starts a server that looks for PostgreSQL on a port, unless one was given. */
    void serve(int port, int databasePort) throws Exception {
        if (!isGiven()) {
            bench.start("puma-" + port, script("serve", databasePort, port)).awaitPort(port);
        }
    }

    /** Starts one server that listens on each key, and for a request there looks for PostgreSQL on its value. */
    void serve(Map<Integer, Integer> ways) throws Exception {
        ProcessBuilder script = script("serve", installed.port(), 0);
        Map<String, String> variables = script.environment();
        variables.put(
                "RACKUP", Path.of("loadtest/redmine-ways.ru").toAbsolutePath().toString());
        variables.put("HTTP_PORT", Joiner.on(' ').join(ways.keySet()));
        variables.put("WAYS", Joiner.on(',').withKeyValueSeparator(':').join(ways));
        Child puma = bench.start("puma", script);
        for (int port : ways.keySet()) {
            puma.awaitPort(port);
        }
    }

    private static void install(Bench bench) throws Exception {
        if (home == null) {
            bench.say("installing Redmine");
            installed = bench.postgres.newDatabase();
            home = bench.folder("redmine");
            bench.start("install", script("install", installed.port(), 0)).finish();
            Postgres.execute(installed, Files.readString(Path.of("loadtest/redmine.sql")));
        }
    }

    private static ProcessBuilder script(String verb, int databasePort, int port) {
        ProcessBuilder script =
                Child.command("bash", SCRIPTS.resolve("run"), verb).directory(home.toFile());
        script.environment()
                .putAll(Map.of(
                        "DB_HOST",
                        "127.0.0.1",
                        "DB_PORT",
                        "" + databasePort,
                        "DB_NAME",
                        installed.name(),
                        "HTTP_PORT",
                        "" + port));
        return script;
    }
}
