package dev.freshet.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.PageIndex;
import dev.freshet.row.QualifiedName;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlAnalyzerTest {
    private static final String READER = "analyzer_reader";
    private static final Session USUAL = Library.session("postgres", "$user", "public");

    @AutoClose
    private static Judge judge;

    private final Analyzer analyzer = new SqlAnalyzer();

    @BeforeAll
    static void createSchema() throws SQLException {
        judge = Library.open(READER);
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvFileSource(resources = "statements.txt", delimiterString = " | ", quoteCharacter = '`')
    void eachStatementGetsItsVerdict(String verdict, String sql) {
        assertThat(verdict(sql, USUAL)).as("%s", analyze(sql, USUAL)).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            select title from available        | public.available postgres.available public.book
            select binding from book           | public.book public.binding
            select * from log                  | public.log public.log_old public.log_new
            select * from log_old              | public.log public.log_old
            select * from counted              | public.counted public.loans public.loan
            select upper(name) from author     | public.upper postgres.upper
            select 1 from book where id <%> 7  | public.<%> postgres.<%> public.lent_for public.loan
            select * from note                 | public.note public.team
            select * from busy                 | public.busy
            """)
    void objectsHoldAllWhoseDefinitionMatters(String sql, String expected) {
        assertThat(footprint(sql, USUAL).objects())
                .map(Object::toString)
                .contains(expected.split(" ", -1))
                .doesNotContain("annex.book", "pg_catalog.*");
    }

    @Test
    void namesResolveAsOnTheConnection() {
        String sql = "select title from book";

        assertThat(footprint(sql, Library.session("postgres", "annex", "public")))
                .hasToString("annex.book: title of every row");
        assertThat(footprint(sql, Library.session(READER, "annex", "public")))
                .hasToString("public.book: title of every row");
        assertThat(verdict(sql, new Session("postgres", List.of("public"), "UTC", true, Set.of("book"), false)))
                .isEqualTo("session-state");
    }

    @Test
    void withoutASearchPathOnlyUnambiguousNamesResolve() {
        Session unknown = new Session("postgres", null, null, true, Set.of(), false);

        assertThat(verdict("select title from book", unknown)).isEqualTo("unknown-name");
        assertThat(verdict("select days from loan", unknown)).isEqualTo("definitions");
        assertThat(verdict("select 1 + 1", unknown)).isEqualTo("inert");
    }

    @Test
    void aCustomisedSessionIsTrackedByTable() {
        Session customised = new Session("postgres", List.of("public"), "UTC", true, Set.of(), true);

        assertThat(footprint("select 1 from loan where days = null", customised))
                .hasToString("public.loan: days of every row");
    }

    @Test
    void footprintsAreEqualByValueAndShowNoLiterals() {
        Footprint footprint = footprint("SELECT id FROM book /* private */ WHERE title = 'private'", USUAL);
        Query same = new Query("select id from book where title = $$private$$", List.of(), USUAL);

        assertThat(new SqlAnalyzer().analyze(same, judge.catalog())).isEqualTo(new Analysis.Tracked(footprint));
        assertThat(footprint("select id from book where title = 'other'", USUAL))
                .isNotEqualTo(footprint);
        assertThat(footprint.shape()).isEqualTo("select id from book where title = ?");
        assertThat(footprint.reads().get(0).describe(false)).isEqualTo("id, title where title = ?");
    }

    @Test
    void sqlPastALimitIsRefused() {
        String doubling = IntStream.range(1, 40)
                .mapToObj(n -> ", c%d as (select from c%d a, c%2$d b)".formatted(n, n - 1))
                .collect(Collectors.joining("", "with c0 as (select 1)", " select from c39"));

        assertThat(verdict("select '" + "x".repeat(SqlAnalyzer.MAX_LENGTH) + "'", USUAL))
                .isEqualTo("sql-too-long");
        assertThat(List.of(
                        "select " + "(".repeat(5_000) + "1" + ")".repeat(5_000),
                        "select " + "not ".repeat(5_000) + "true",
                        "select 1" + " + 1".repeat(5_000),
                        "select 1" + " union select 1".repeat(5_000),
                        "select from loan" + ", loan".repeat(600),
                        doubling))
                .allMatch(sql -> verdict(sql, USUAL).equals("sql-too-complex"));
    }

    @Test
    void longListsAreWithinTheLimits() {
        String list =
                IntStream.range(0, 20_000).mapToObj(String::valueOf).collect(Collectors.joining(",", "id in (", ")"));
        String chain = IntStream.range(0, 5_000).mapToObj(n -> "id = " + n).collect(Collectors.joining(" or "));

        assertThat(List.of(list, chain))
                .map(where -> (Anchor.Keys) footprint("select days from loan where " + where, USUAL)
                        .reads()
                        .get(0)
                        .anchor())
                .map(anchor -> anchor.keys().size())
                .containsExactly(20_000, 5_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id in (NUMBERS)",
                "id not in (NUMBERS)",
                "id = 1 and author in (NUMBERS)",
                "id = 1 or author in (NUMBERS)",
                "title = 'NUMBERS'",
                "title <> 'NUMBERS'",
                "title like '%NUMBERS%'"
            })
    void everyValueCountsTowardsTheIndexsLimit(String condition) {
        String numbers =
                IntStream.range(10_000, 15_000).mapToObj(Integer::toString).collect(Collectors.joining(","));
        Footprint footprint = footprint("select id from book where " + condition.replace("NUMBERS", numbers), USUAL);

        assertThat(PageIndex.weigh(footprint) - footprint.shape().length()).isGreaterThan(numbers.length());
    }

    private Analysis analyze(String sql, Session session) {
        return analyzer.analyze(new Query(sql, List.of(), session), judge.catalog());
    }

    private Footprint footprint(String sql, Session session) {
        return ((Analysis.Tracked) analyze(sql, session)).footprint();
    }

    private String verdict(String sql, Session session) {
        Analysis analysis = analyze(sql, session);
        if (analysis instanceof Analysis.Tracked tracked) {
            boolean definitions = tracked.footprint().objects().contains(new QualifiedName("pg_catalog", "*"));
            return tracked.footprint().readsClock() ? "clock" : definitions ? "definitions" : "tracked";
        }
        return analysis instanceof Analysis.Untrackable untrackable
                ? untrackable.reason().code()
                : "inert";
    }
}
