package dev.freshet.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Which writes drop which reads. PostgreSQL confirms each case: the answer changes if and only if it says "drop". */
class RowTrackingTest {
    private static final String READER = "row_tracking_reader";

    @AutoClose
    private static Judge judge;

    private final Analyzer analyzer = new SqlAnalyzer();

    @BeforeAll
    static void createSchema() throws SQLException {
        judge = Library.open(READER);
    }

    @AfterEach
    void rollBack() throws SQLException {
        judge.rollBack();
    }

    @ParameterizedTest(name = "{0}: {1} after {2}")
    @CsvFileSource(resources = "writes.txt", delimiterString = " | ", quoteCharacter = '`')
    void aWriteTouchesTheReadsThatItChanges(String verdict, String read, String write) throws SQLException {
        Footprint footprint = judge.narrow(footprint(read, List.of()));
        List<List<Cell>> before = asReader(read);

        List<Change.OfRow> changes = judge.write("begin; " + write);

        assertThat(changes).isNotEmpty();
        assertThat(asReader(read).equals(before) ? "keep" : "drop")
                .as("PostgreSQL")
                .isEqualTo(verdict);
        assertThat(Judge.touches(changes, footprint) ? "drop" : "keep")
                .as("%s", footprint)
                .isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            id = $1                          | 0    | 01             | id, title where id = 1
            id = $1                          | 21   | 1              | id, title where id = 1
            id = $1::int                     | 1700 | 1.5            | id, title where id is not null
            id = any($1)                     | 1005 | {1,3}          | id, title where id in (1, 3)
            id = any($1)                     | 0    | {{1},{3}}      | id, title of every row
            title = any($1::varchar(1)[])    | 1009 | {"a,b",NULL}   | title of every row
            title = any($1)                  | 1009 | {"a,b",NULL}   | title where title = 'a,b'
            ($1::int is null or id = $1)     | 0    | 2              | id, title where id = 2
            added < $1                       | 1082 | 2024-03-01     | title, added where added < timestamptz '2024-03-01T00:00Z'
            $1::date < added or added = $1   | 0    | 2024-03-01 5:0 | title, added where added is not null
            price = $1                       | 701  | 10             | title, price where price >= 9.9999 and price <= 10.0001
            """)
    void parametersCompareByTheirDeclaredType(String where, long type, String value, String expected) {
        Footprint footprint = footprint(
                "select title from book where " + where, List.of(new Query.Parameter(type, new Cell.Text(value))));

        assertThat(footprint.reads().get(0).describe(true)).isEqualTo(expected);
    }

    @Test
    void aNewPairOfRowsIsNoticedWhicheverComesFirst() throws SQLException {
        Footprint footprint = judge.narrow(footprint("select 1 from loan join log on log.id = loan.days", List.of()));

        assertThat(Judge.touches(
                        judge.write(
                                "begin; insert into log values (9, '2024-01-01'); insert into loan values (3, 1, 9)"),
                        footprint))
                .isTrue();
    }

    @Test
    void aProbeThatOverflowsOrFailsLeavesTheFarSideWide() {
        Footprint wide = footprint("select name from book join author a on a.id = author where price > 5", List.of());
        KeyProbe probe = wide.nextProbe().orElseThrow();
        List<List<Cell>> tooMany = Collections.nCopies(SqlFootprint.MAX_PROBE_ROWS + 1, List.of(new Cell.Text("1")));

        assertThat(probe.sql()).isEqualTo("select \"author\" from \"public\".\"book\" where \"price\" > 5 limit 501");
        assertThat(List.of(
                        probed(wide, each -> each.narrowed(tooMany)),
                        probed(wide, KeyProbe::abandoned),
                        probed(wide, each -> each.narrowed(List.of(List.of(Cell.UNKNOWN))))))
                .allMatch(after -> after.reads().equals(wide.reads()));
    }

    @Test
    void aSourceWithTooManyRowsIsNarrowedFromTheOtherSide() {
        Footprint wide = footprint("select days from loan join book on book.id = book where days = 7", List.of());

        Footprint footprint = probed(
                wide,
                probe -> probe.narrowed(Collections.nCopies(
                        probe.sql().contains("loan") ? SqlFootprint.MAX_PROBE_ROWS + 1 : 1,
                        List.of(new Cell.Text("3")))));

        assertThat(footprint.reads().get(0).describe(true)).contains("book = 3");
    }

    private static Footprint probed(Footprint wide, Function<KeyProbe, Footprint> answer) {
        return wide.nextProbe().map(answer).map(next -> probed(next, answer)).orElse(wide);
    }

    private Footprint footprint(String sql, List<Query.Parameter> parameters) {
        Analysis analysis = analyzer.analyze(
                new Query(sql, parameters, Library.session(READER, "$user", "public")), judge.catalog());
        assertThat(analysis).isInstanceOf(Analysis.Tracked.class);
        return ((Analysis.Tracked) analysis).footprint();
    }

    private static List<List<Cell>> asReader(String read) throws SQLException {
        judge.run("set role " + READER);
        try {
            return judge.rows(read).stream()
                    .sorted(Comparator.comparing(Object::toString))
                    .toList();
        } finally {
            judge.run("reset role");
        }
    }
}
