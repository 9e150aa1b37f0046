package dev.freshet.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * PostgreSQL is the judge: whenever a write changes a query's answer, the query's footprint must have been touched.
 * Run more with {@code -Dfreshet.differential.cases=1000000}, and others with {@code -Dfreshet.differential.seed=N}.
 */
class DifferentialTest {
    private static final long CASES = Long.getLong("freshet.differential.cases", 12_000);
    private static final int QUERIES_PER_BATCH = 100;

    /** A short run spends its time on more queries, and a long one on more writes for each. */
    private static final int WRITES_PER_BATCH = CASES < 100_000 ? 40 : 250;

    private static final List<String> ZONES = List.of("UTC", "UTC", "Europe/Berlin", "UTC+3");

    @AutoClose
    private static Judge judge;

    private final Random random = new Random(Long.getLong("freshet.differential.seed", 1));
    private final RandomData data = new RandomData(random);
    private final RandomQueries queries = new RandomQueries(random);
    private final Set<String> missed = new LinkedHashSet<>();
    private long cases;
    private long changed;
    private long needlessWide;
    private long needless;

    @BeforeAll
    static void createSchema() throws SQLException {
        judge = new Judge(RandomData.SCHEMA);
    }

    @Test
    void noChangedAnswerIsMissed() throws SQLException {
        Analyzer analyzer = new SqlAnalyzer();
        while (cases < CASES) {
            batch(analyzer);
        }

        double unchanged = (cases - changed) / 100.0;
        System.out.printf(
                "%d cases, %d changed answers, %d missed; of the unchanged, %.1f%% dropped needlessly (%.1f%% before probes)%n",
                cases, changed, missed.size(), needless / unchanged, needlessWide / unchanged);
        assertThat(missed.stream()
                        .sorted(Comparator.comparingInt(String::length))
                        .limit(5))
                .isEmpty();
        assertThat(changed).isGreaterThan(cases / 50);
        assertThat(needless / unchanged).isLessThan(40);
    }

    @Test
    void anAnalyzerThatTakesOuterJoinsForInnerOnesIsCaught() throws SQLException {
        Analyzer sound = new SqlAnalyzer();
        Analyzer faulty = (query, catalog) -> sound.analyze(
                new Query(query.sql().replace("left join", "join"), query.parameters(), query.session()), catalog);

        for (int i = 0; i < 5 && missed.isEmpty(); i++) {
            batch(faulty);
        }

        assertThat(missed).isNotEmpty().allMatch(report -> report.contains("left join"));
    }

    private void batch(Analyzer analyzer) throws SQLException {
        String zone = data.pick(ZONES);
        judge.write("set time zone '" + zone + "'; truncate a, b, parted, parent");
        judge.write(Stream.generate(data::write).limit(60).collect(Collectors.joining("; ")));
        Session session = new Session("postgres", List.of("public"), zone, true, Set.of(), false);
        List<String> texts = new ArrayList<>();
        List<Footprint> wide = new ArrayList<>();
        while (texts.size() < QUERIES_PER_BATCH) {
            String sql = queries.query();
            if (isValid(sql)) {
                Analysis analysis = analyzer.analyze(new Query(sql, List.of(), session), judge.catalog());
                assertThat(analysis).as("%s: %s", sql, analysis).isInstanceOf(Analysis.Tracked.class);
                texts.add(sql);
                wide.add(((Analysis.Tracked) analysis).footprint());
            }
        }
        judge.run("prepare answers as select "
                + texts.stream().map(DifferentialTest::digest).collect(Collectors.joining(", ")));
        compare(texts, wide, zone);
        judge.run("deallocate answers");
    }

    /** Like a page, a narrowed footprint is kept from write to write until one touches it. */
    private void compare(List<String> texts, List<Footprint> wide, String zone) throws SQLException {
        Footprint[] narrowed = new Footprint[texts.size()];
        List<Cell> before = judge.rows("execute answers").get(0);
        for (int round = 0; round < WRITES_PER_BATCH; round++) {
            for (int i = 0; i < narrowed.length; i++) {
                narrowed[i] = narrowed[i] == null ? judge.narrow(wide.get(i)) : narrowed[i];
            }
            List<Change.OfRow> changes = List.of();
            while (changes.isEmpty()) {
                changes = judge.write(data.write());
            }
            List<Cell> after = judge.rows("execute answers").get(0);
            for (int i = 0; i < narrowed.length; i++) {
                boolean differs = !before.get(i).equals(after.get(i));
                boolean touchedWide = Judge.touches(changes, wide.get(i));
                boolean touched = Judge.touches(changes, narrowed[i]);
                if (differs && !(touched && touchedWide)) {
                    missed.add(String.join("\n  ", texts.get(i), zone, narrowed[i].toString(), changes.toString()));
                }
                cases++;
                changed += differs ? 1 : 0;
                needless += !differs && touched ? 1 : 0;
                needlessWide += !differs && touchedWide ? 1 : 0;
                narrowed[i] = touched || differs ? null : narrowed[i];
            }
            before = after;
        }
    }

    /** The generator does not know every rule, such as which collations conflict. */
    private static boolean isValid(String sql) {
        try {
            judge.rows(sql);
            return true;
        } catch (SQLException refused) {
            return false;
        }
    }

    /** A sum of hashes, which does not depend on the order of the rows. */
    private static String digest(String sql) {
        return "(select sum(hashtext(answer::text collate \"C\")) from (" + sql + ") answer)";
    }
}
