package dev.freshet.database;

import com.google.common.io.Resources;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;

/** The commands of {@code ddl.txt}, on so few names that they keep meeting each other's objects. */
final class RandomDdl {
    /** Something of each kind, resting on the others, with names left free. */
    static final String SCHEMA = """
            create schema other; create collation l0 from "C";
            create type e0 as enum ('one', 'two'); create domain d0 as e0; create type r0 as (id int, a int, b text);
            create function f0(n int) returns int immutable language sql return n;
            create function step(int, int) returns int immutable language sql return $1 + $2;
            create aggregate total(int) (sfunc = step, stype = int);
            create operator ### (leftarg = int, rightarg = int, function = step);
            create table t0 (id int primary key, a int, b text collate l0, x0 e0[], x1 d0,
              g int generated always as (a + 1) stored);
            create table t1 (id int, a int, b text); create table t2 (id int, a int, b text);
            alter table t2 inherit t1; alter table t1 enable row level security;
            create policy x0 on t1 using (a in (select a from t0));
            create table p0 (id int not null, a int, b text) partition by list (id);
            create table p1 partition of p0 for values in (1) partition by list (id);
            create table c0 partition of p1 for values in (1);
            create view v0 as select id, a from t0 where f0(a) > 0 and 'one'::e0 is not null;
            create view v1 as select id, a from v0; create materialized view m0 as select id from t1""";

    private static final Pattern PLACE = Pattern.compile("\\{(\\w)2?}");
    private static final int TRIES = 12;

    private final TestDatabase db;
    private final Random random;

    RandomDdl(TestDatabase db, Random random) {
        this.db = db;
        this.random = random;
    }

    List<String> shuffledTemplates() throws IOException {
        List<String> lines = new ArrayList<>(
                Resources.readLines(Resources.getResource(RandomDdl.class, "ddl.txt"), StandardCharsets.UTF_8));
        lines.removeIf(line -> line.startsWith("#"));
        Collections.shuffle(lines, random);
        return lines;
    }

    /** Commits the template with names that PostgreSQL accepts, if some are found, and returns the command. */
    Optional<String> run(String template) {
        for (int i = 0; i < TRIES; i++) {
            Map<String, String> drawn = new HashMap<>();
            String command = PLACE.matcher(template)
                    .replaceAll(place -> drawn.computeIfAbsent(place.group(), unused -> draw(place.group(1))));
            try {
                db.commit(command);
                return Optional.of(command);
            } catch (IllegalStateException refused) {
                if (!(refused.getCause() instanceof SQLException)) {
                    throw refused;
                }
            }
        }
        return Optional.empty();
    }

    private String draw(String kind) {
        return switch (kind) {
            case "n" -> String.valueOf(1 + random.nextInt(9));
            case "t" -> kind + random.nextInt(6);
            case "p" -> kind + random.nextInt(4);
            default -> kind + random.nextInt(3);
        };
    }
}
