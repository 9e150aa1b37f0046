package dev.freshet.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.freshet.catalog.Catalog;
import dev.freshet.database.CatalogLoader;
import dev.freshet.database.Preparer;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Analyzer;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.Query;
import dev.freshet.footprint.Session;
import dev.freshet.footprint.SqlAnalyzer;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where real statements are filed: a row finds all that it touches, and few besides. */
class FilingTest {
    private static final int READS = 1_000;
    private static final QualifiedName POST = new QualifiedName("public", "post");
    private static final Session SESSION = new Session("postgres", List.of("public"), "UTC", true, Set.of(), false);
    private static final List<String> NUMBERS = List.of("site_id", "rank", "views");
    private static final List<String> TEXTS = List.of("slug", "title");
    private static final Row USUAL = new Row(Map.of(
            "site_id", new Cell.Text("1"),
            "rank", new Cell.Text("1"),
            "views", new Cell.Text("1"),
            "slug", new Cell.Text("home"),
            "title", new Cell.Text("A word about the usual words"),
            "deleted", Cell.NULL));

    private static Catalog catalog;

    private final Analyzer analyzer = new SqlAnalyzer();
    private final Random random = new Random(1);

    @BeforeAll
    static void createSchema() throws SQLException {
        try (var database = new TestDatabase()) {
            database.commit("""
                    create table post (id int primary key, site_id int, rank int, views int, slug text, title text,
                                       deleted date)""");
            new Preparer(database).apply();
            try (Connection connection = database.connect()) {
                catalog = CatalogLoader.load(connection, 1);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "site_id = 1 and slug = 'slug-#'",
                "slug = 'slug-#' and site_id = 1",
                "site_id = # and slug = 'home'",
                "site_id = 1 and slug = 'home' and deleted is null and rank = #",
                "site_id in (1, 2) and slug in ('a#', 'b#')",
                "site_id = 1 and rank between #0 and #9",
                "site_id = # and rank between 0 and #",
                "rank > 0 and views between #0 and #9",
                "(rank between -#9 and -#0) or (rank between #0 and #9)",
                "(site_id, slug) in ((1, 'a#'), (2, 'b#'))",
                "site_id = 1 and (rank = # or slug = 'a#')",
                "slug = 'a#' or title is null",
                "site_id = 1 and slug like 'home#%'",
                "title ilike '%word#%'",
                "site_id = 1 and title ilike '%word#%'",
                "rank > 0 and title ilike '%word#%'",
                "title like '%#'",
                "title like '%word about the%#%usual words%'",
                "site_id = 1 and (title ilike '%word#%' or slug ilike '%word#%')"
            })
    void aRowThatTouchesNoneOfManyReadsIsTriedAgainstFew(String where) {
        assertThat(tableOf(where).candidates(change(null, USUAL))).hasSizeLessThan(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rank < #", "rank <> #", "title not like '%#%'"})
    void anUpdateIsNotTriedAgainstReadsThatUseNoneOfItsColumns(String where) {
        TableIndex table = tableOf(where);

        assertThat(table.candidates(change(USUAL, with(USUAL, "views", new Cell.Text("2")))))
                .isEmpty();
        assertThat(table.candidates(change(USUAL, with(USUAL, "title", new Cell.Text("New")))))
                .hasSize(READS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "site_id = 2 and rank < #",
                "site_id = 2 and slug = 'a#'",
                "site_id = 2 and title like 'a#%'",
                "site_id = 2 and title like '%word#%'",
                "site_id = 2 and title ilike '%word#%'",
                "site_id in (2, 3) and (title ilike '%word#%' or slug ilike '%word#%')",
                "site_id = 2 and title is null and slug <> 'a#'",
                "rank > 2 and title ilike '%word#%'"
            })
    void aRowIsNotTriedAgainstTheReadsOfAnotherKeyWhateverItsText(String where) {
        TableIndex table = tableOf(where);
        String everyWord =
                IntStream.range(READS, 2 * READS).mapToObj(n -> "word" + n).collect(Collectors.joining());

        for (Cell cell : List.of(new Cell.Text("café"), new Cell.Text(everyWord), Cell.UNKNOWN, Cell.NULL)) {
            assertThat(table.candidates(change(null, with(with(USUAL, "title", cell), "slug", cell)))
                            .size())
                    .isZero();
        }
    }

    @Test
    void aTextThatCannotBeSearchedLeadsToTheReadsOfItsOwnKey() {
        TableIndex table = tableOf("site_id = 2 and title ilike '%word#%'");
        for (int n = 0; n < 20; n++) {
            footprint("site_id = 1 and title ilike '%other" + n + "%'").reads().forEach(table::add);
        }

        assertThat(table.candidates(change(null, with(USUAL, "title", new Cell.Text("café"))))
                        .size())
                .isEqualTo(20);
    }

    @Test
    void aFewSearchesDoNotLeadToAllTheReadsOfTheirKey() {
        TableIndex table = tableOf("site_id = 1 and title = 'a#'");
        footprint("site_id = 1 and title ilike '%word%'").reads().forEach(table::add);

        assertThat(table.candidates(change(null, with(USUAL, "title", new Cell.Text("café"))))
                        .size())
                .isLessThan(10);
    }

    @Test
    void aRangeTooCrowdedToCountLosesToAKey() {
        TableIndex table = new TableIndex();
        for (int n = 0; n < 5 * READS; n++) {
            footprint("site_id = " + n % 5 + " and rank < " + (n + 2)).reads().forEach(table::add);
        }
        for (int n = 0; n < 5 * READS; n++) {
            footprint("site_id = 9 and rank = " + (n + 2)).reads().forEach(table::add);
        }

        // The crowd on the row's own key makes it look by rank.
        assertThat(table.candidates(change(null, with(USUAL, "site_id", new Cell.Text("9"))))
                        .size())
                .isLessThan(300);
    }

    @Test
    void findsExactlyThePagesThatTryingEachOneWould() {
        PageIndex<Integer> index = new PageIndex<>();
        Map<Integer, Footprint> pages = new HashMap<>();
        int found = 0;
        for (int step = 0; step < 5_000; step++) {
            int page = random.nextInt(300);
            pages.put(page, footprint(condition(2)));
            index.put(page, List.of(pages.get(page)));
            Row row = row();
            Change change = switch (random.nextInt(3)) {
                case 0 -> change(null, row);
                case 1 -> change(row, null);
                default -> change(row, with(row, pick(TEXTS), cell(text("abAB_é"))));
            };
            Set<Integer> expected = pages.keySet().stream()
                    .filter(each -> Touch.of(pages.get(each), change).isPresent())
                    .collect(Collectors.toSet());
            assertThat(Sets.symmetricDifference(index.touchedBy(change).keySet(), expected))
                    .as("%s", change)
                    .map(each -> pages.get(each).reads().get(0).describe(true))
                    .isEmpty();
            found += expected.size();
        }
        assertThat(found).isPositive();

        pages.keySet().forEach(index::remove);
        assertThat(index.tables()).isEmpty();
        assertThat(index.bytes()).isZero();
    }

    private TableIndex tableOf(String where) {
        TableIndex table = new TableIndex();
        for (int n = READS; n < 2 * READS; n++) {
            footprint(where.replace("#", "" + n)).reads().forEach(table::add);
        }
        assertThat(table.all()).hasSize(READS);
        return table;
    }

    private Footprint footprint(String where) {
        var query = new Query("select title from post where " + where, List.of(), SESSION);
        return ((Analysis.Tracked) analyzer.analyze(query, catalog)).footprint();
    }

    private String condition(int depth) {
        int number = random.nextInt(8);
        return switch (random.nextInt(depth == 0 ? 6 : 12)) {
            case 0 -> pick(NUMBERS) + pick(List.of(" = ", " < ", " >= ", " <> ")) + number;
            case 1 -> pick(NUMBERS) + " in (" + number + ", " + random.nextInt(8) + ")";
            case 2 -> pick(NUMBERS) + " between " + number + " and " + random.nextInt(8);
            case 3 -> pick(TEXTS) + pick(List.of(" is null", " is not null", " = 'a'"));
            case 4 -> pick(TEXTS) + pick(List.of(" like '", " ilike '")) + text("abAB%\\é") + "%'";
            case 5 ->
                pick(TEXTS) + pick(List.of(" like '%", " ilike '%", " not like '%"))
                        + text(pick(List.of("aaaab", "aA_%é"))) + "%'";
            default ->
                "(" + condition(depth - 1) + pick(List.of(" and ", " and ", " or ")) + condition(depth - 1) + ")";
        };
    }

    private Row row() {
        Map<String, Cell> cells = new HashMap<>();
        NUMBERS.forEach(column -> cells.put(column, cell("" + random.nextInt(8))));
        TEXTS.forEach(column -> cells.put(column, cell(text("abAB_é") + text("aaaab") + text("aaaaA"))));
        return new Row(cells);
    }

    private Cell cell(String text) {
        return random.nextInt(10) > 0 ? new Cell.Text(text) : pick(List.of(Cell.NULL, Cell.UNKNOWN));
    }

    private String text(String letters) {
        return Stream.generate(() -> "" + letters.charAt(random.nextInt(letters.length())))
                .limit(random.nextInt(random.nextBoolean() ? 4 : 12))
                .collect(Collectors.joining());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Row with(Row row, String column, Cell cell) {
        Map<String, Cell> cells = new HashMap<>(row.cells());
        cells.put(column, cell);
        return new Row(cells);
    }

    private static Change.OfRow change(Row before, Row after) {
        Set<String> unchanged = before == null || after == null
                ? Set.of()
                : before.cells().keySet().stream()
                        .filter(column -> before.get(column).equals(after.get(column)))
                        .collect(Collectors.toSet());
        return new Change.OfRow(new Change.Commit(1, Instant.EPOCH), POST, before, after, unchanged);
    }
}
