package dev.freshet.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.footprint.Footprint;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.testing.RangeFootprint;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PageIndexTest {
    private static final Change.Commit COMMIT = new Change.Commit(1, Instant.EPOCH);

    private final PageIndex<Integer> index = new PageIndex<>();

    @Test
    void findsExactlyThePagesThatTryingEachOneWould() {
        Random random = new Random(1);
        Map<Integer, List<Footprint>> pages = new HashMap<>();
        int found = 0;
        for (int step = 0; step < 20_000; step++) {
            int page = random.nextInt(200);
            if (random.nextInt(3) == 0) {
                assertThat(index.remove(page)).isEqualTo(pages.remove(page) != null);
            } else {
                pages.put(page, List.of(footprint(random), footprint(random)));
                index.put(page, pages.get(page));
            }
            Change change = new Change.OfRow(COMMIT, RangeFootprint.TABLE, row(random), row(random), Set.of());
            Set<Integer> expected = pages.keySet().stream()
                    .filter(each -> pages.get(each).stream()
                            .anyMatch(footprint -> Touch.of(footprint, change).isPresent()))
                    .collect(Collectors.toSet());
            assertThat(index.touchedBy(change).keySet()).isEqualTo(expected);
            found += expected.size();
        }
        assertThat(found).isPositive();

        pages.keySet().forEach(index::remove);
        assertThat(index.tables()).isEmpty();
    }

    @Test
    void pagesShareEqualFootprints() {
        index.put(1, List.of(RangeFootprint.ofRow(7)));
        index.put(2, List.of(RangeFootprint.ofRow(7)));
        assertThat(index.footprints(2).get(0)).isSameAs(index.footprints(1).get(0));
    }

    @Test
    void aTableOrItsDefinitionTouchesAllItsReadersAndNoOthers() {
        index.put(1, List.of(RangeFootprint.ofRow(7)));
        QualifiedName other = new QualifiedName("outlet", "t");

        assertThat(index.touchedBy(new Change.OfTable(COMMIT, RangeFootprint.TABLE)))
                .containsOnlyKeys(1);
        assertThat(index.touchedBy(new Change.OfSchema(COMMIT, Set.of(RangeFootprint.TABLE))))
                .containsOnlyKeys(1);
        assertThat(index.touchedBy(new Change.OfTable(COMMIT, other))).isEmpty();
        assertThat(index.touchedBy(new Change.OfSchema(COMMIT, Set.of(other)))).isEmpty();
    }

    private static Footprint footprint(Random random) {
        int low = random.nextInt(100);
        return switch (random.nextInt(20)) {
            case 0 -> new RangeFootprint(null, low);
            case 1 -> new RangeFootprint(low, null);
            default -> new RangeFootprint(low, low + random.nextInt(4));
        };
    }

    private static Row row(Random random) {
        return switch (random.nextInt(30)) {
            case 0 -> Row.UNKNOWN;
            case 1 -> new Row(Map.of("id", Cell.NULL));
            case 2 -> null;
            default -> new Row(Map.of("id", new Cell.Text("" + random.nextInt(100))));
        };
    }
}
