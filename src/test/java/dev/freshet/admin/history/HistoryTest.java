package dev.freshet.admin.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.admin.history.jpa.JpaArchive;
import dev.freshet.config.HistoryProperties;
import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.Mockito;

class HistoryTest {
    static final Instant NOW = Instant.parse("2025-03-01T12:00:00Z");
    static final Clock CLOCK = Clock.fixed(NOW, ZoneOffset.UTC);
    static final String SCHEMA = "freshet_history";

    @TempDir
    Path folder;

    final AtomicLong nanos = new AtomicLong();

    static DropRecord drop(long id, String url, Instant time) {
        var values = new DropRecord.Values(Map.of("price", "secret"), Map.of(), null);
        return new DropRecord(id, time, url, "00000000000000ff", 1, "purged", "", null, null, null, null, null, values);
    }

    static DropQuery search(String text, long before, int limit) {
        return new DropQuery(text, "", "", 0, before, limit);
    }

    static List<Long> ids(List<DropRecord> drops) {
        return drops.stream().map(DropRecord::id).toList();
    }

    History open() {
        var limits = new HistoryProperties(true, null, SCHEMA, Duration.ofDays(1), 100);
        var archiver = Archiver.start(() -> JpaArchive.inFolder(folder, SCHEMA), limits, nanos::get, CLOCK);
        return new History(limits, archiver, CLOCK);
    }

    static History.Found whole(History history, DropQuery query) {
        return await().atMost(Duration.ofSeconds(60)).until(() -> history.find(query), History.Found::complete);
    }

    @Test
    void pagesRunOnFromMemoryIntoTheArchiveAfterARestart() {
        try (History before = open()) {
            List.of(drop(1, "/100%", NOW), drop(2, "/1000", NOW), drop(3, "/c", NOW))
                    .forEach(before::add);
            whole(before, search("", Long.MAX_VALUE, 10));
        }
        try (History after = open()) {
            after.add(drop(4, "/d", NOW));

            History.Found first = whole(after, search("", Long.MAX_VALUE, 2));
            History.Found second = whole(after, search("", first.next(), 2));

            assertThat(ids(first.drops())).containsExactly(4L, 3L);
            assertThat(ids(second.drops())).containsExactly(2L, 1L);
            assertThat(second.next()).isNull();
            assertThat(second.latest()).isEqualTo(4);
            assertThat(second.drops().get(0)).isEqualTo(drop(2, "/1000", NOW).withoutValues());
            assertThat(ids(whole(after, search("0%", Long.MAX_VALUE, 9)).drops()))
                    .containsExactly(1L);
        }
    }

    @Test
    void aCorruptFileCostsNoDropAndIsTriedAgain() throws IOException {
        Path file = Files.writeString(folder.resolve("history.mv.db"), "not a database".repeat(1_000));
        try (History history = open()) {
            history.add(drop(1, "/a", NOW));
            assertThat(ids(history.find(search("", Long.MAX_VALUE, 9)).drops())).containsExactly(1L);
            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(
                            () -> assertThat(history.status().problem()).contains("history.mv.db", "move it away"));

            Files.delete(file);
            nanos.addAndGet(Duration.ofMinutes(1).toNanos());

            await().atMost(Duration.ofSeconds(60))
                    .until(() -> history.status().equals(new History.Status(true, null, 0, 0)));
        }
    }

    @Test
    void anArchiveThatFailsToWriteCountsWhatItLost() {
        var limits = new HistoryProperties(true, null, SCHEMA, Duration.ofDays(1), 100);
        Archive full = Mockito.mock(Archive.class, call -> {
            throw new UncheckedIOException(new IOException("No space left on device"));
        });
        try (var history = new History(limits, Archiver.start(() -> full, limits, nanos::get, CLOCK), CLOCK)) {
            history.add(drop(1, "/a", NOW));
            nanos.addAndGet(Duration.ofMinutes(1).toNanos());

            await().until(() -> history.status().equals(new History.Status(true, "No space left on device", 0, 1)));
            assertThat(ids(history.find(search("", Long.MAX_VALUE, 9)).drops())).containsExactly(1L);
        }
    }

    @Test
    void whatWaitsForABrokenArchiveIsBoundedInSizeToo() {
        var limits = new HistoryProperties(true, null, SCHEMA, Duration.ofDays(1), 100);
        Supplier<Archive> broken = () -> {
            throw new IllegalStateException("locked");
        };
        String url = "/".repeat(4_000);
        try (var history = new History(limits, Archiver.start(broken, limits, nanos::get, CLOCK), CLOCK)) {
            LongStream.rangeClosed(1, 10_000).forEach(id -> history.add(drop(id, url, NOW)));

            assertThat(history.status().waiting()).isEqualTo(8_000);
            assertThat(history.status().lost()).isEqualTo(2_000);
        }
    }

    @Test
    void inAFollowedDatabaseItIsBoundedAndStaysOutOfTheFeed() throws SQLException {
        try (var db = new TestDatabase()) {
            new Preparer(db).apply();
            try (Archive archive = JpaArchive.inPostgres(db, SCHEMA)) {
                Instant old = NOW.minusSeconds(60);
                archive.append(List.of(drop(1, "/a", NOW), drop(2, "/b", NOW), drop(3, "/c", old), drop(4, "/D", NOW)));

                archive.trim(old.plusSeconds(1), 2);

                assertThat(ids(archive.find(search("", Long.MAX_VALUE, 9), Instant.EPOCH)))
                        .containsExactly(4L, 2L);
                assertThat(ids(archive.find(search("/d", Long.MAX_VALUE, 9), Instant.EPOCH)))
                        .containsExactly(4L);
            }
            assertThat(db.rows("select 1 from pg_publication_tables where tablename = 'page_drop'"))
                    .isEmpty();
        }
    }
}
