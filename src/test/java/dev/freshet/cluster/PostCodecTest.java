package dev.freshet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Purge;
import dev.freshet.change.WalEntry;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.url.Eurl;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PostCodecTest {
    static final Change.Commit COMMIT = new Change.Commit(1L << 40, Instant.parse("2024-03-01T12:00:00.000005Z"));
    static final QualifiedName TABLE = new QualifiedName("Shop", "tea \"茶\"");

    static final Post CHANGES = new Post.Changes(
            -3,
            4,
            List.of(
                    update(Map.of(
                            "id",
                            new Cell.Text("1"),
                            "name",
                            new Cell.Text("🍵"),
                            "note",
                            Cell.NULL,
                            "blob",
                            Cell.UNKNOWN)),
                    new WalEntry.Changed(new Change.OfRow(COMMIT, TABLE, Row.UNKNOWN, null, Set.of())),
                    new WalEntry.Changed(new Change.OfTable(COMMIT, TABLE)),
                    new WalEntry.Ddl(COMMIT, "[]"),
                    new WalEntry.Ddl(COMMIT, null),
                    new WalEntry.Fence(COMMIT, "nonce")));

    static WalEntry update(Map<String, Cell> cells) {
        return new WalEntry.Changed(new Change.OfRow(COMMIT, TABLE, new Row(cells), new Row(cells), Set.of("id")));
    }

    @Test
    void everyKindComesBackAsItWas() {
        for (Post post : List.of(
                CHANGES,
                new Post.Reset(-1),
                new Post.Purged(7, Purge.ALL),
                new Post.Purged(8, new Purge(Purge.Kind.URL, "shop.example", "/茶")),
                new Post.Drops(1, 2, 3, 4, true, List.of(new Eurl(-5))))) {
            assertThat(PostCodec.decode(PostCodec.encode(post))).contains(post);
        }
    }

    @Test
    void aRecordThatIsCutShortTooLongOrOfAnotherVersionIsUnreadable() {
        byte[] whole = PostCodec.encode(CHANGES);
        for (int length = 0; length <= whole.length + 1; length++) {
            assertThat(PostCodec.decode(Arrays.copyOf(whole, length)).isPresent())
                    .isEqualTo(length == whole.length);
        }
        whole[0]++;
        assertThat(PostCodec.decode(whole)).isEmpty();
    }

    @Test
    void whatFitsNoRecordIsWidened() {
        String huge = "x".repeat(PostCodec.MAX_BYTES);
        Cell id = new Cell.Text("1");
        Map<String, Cell> wide = IntStream.range(0, 1_600)
                .boxed()
                .collect(Collectors.toMap(n -> "c" + n, n -> new Cell.Text("x".repeat(200))));

        assertThat(PostCodec.fit(List.of(
                        update(Map.of("id", id, "body", new Cell.Text(huge))),
                        update(wide),
                        new WalEntry.Ddl(COMMIT, huge))))
                .containsExactly(List.of(
                        update(Map.of("id", id)),
                        new WalEntry.Changed(new Change.OfTable(COMMIT, TABLE)),
                        new WalEntry.Ddl(COMMIT, null)));
    }

    @Test
    void aLongBatchIsCutInOrderAndNothingIsLost() {
        List<WalEntry> batch = IntStream.range(0, 30)
                .mapToObj(n -> update(Map.of("body", new Cell.Text(n + "x".repeat(50_000)))))
                .toList();

        List<List<WalEntry>> runs = PostCodec.fit(batch);

        assertThat(runs.stream().flatMap(List::stream).toList()).isEqualTo(batch);
        assertThat(runs).hasSize(6).allMatch(run -> PostCodec.encode(new Post.Changes(0, 0, run)).length < 1_000_000);
    }
}
