package dev.freshet.store;

import static dev.freshet.testing.Pages.page;
import static dev.freshet.testing.Pages.resource;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.testing.FakeClock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PageStoreTest {
    private final FakeClock clock = new FakeClock();
    private final PageStore store = new PageStore(100_000, clock, Runnable::run);
    private final Map<Page, PageStore.Departure> departed = new ConcurrentHashMap<>();

    @BeforeEach
    void listen() {
        store.onDeparture(departed::put);
    }

    @Test
    void staysWithinItsBytesAndSaysWhatItLetGo() {
        IntStream.range(0, 100).forEach(n -> store.put(page("/" + n, "", "x".repeat(10_000))));

        assertThat(store.bytes()).isBetween(50_000L, 100_000L);
        assertThat(departed.size() + store.all().count()).isEqualTo(100);
        assertThat(departed.values()).containsOnly(PageStore.Departure.EVICTED);
    }

    @Test
    void removingAnOldPageLeavesItsSuccessor() {
        Page old = page("/a", "", "old");
        Page next = page("/a", "", "new");
        store.put(old);
        store.put(next);
        store.remove(old);

        assertThat(store.variants(resource("/a"))).containsExactly(next);
        assertThat(departed).isEqualTo(Map.of(old, PageStore.Departure.REPLACED));
    }

    @Test
    void variantsAreBounded() {
        IntStream.range(0, 70).forEach(n -> store.put(page("/a", "language " + n, "")));

        assertThat(store.variants(resource("/a"))).hasSize(PageStore.MAX_VARIANTS);
        assertThat(departed).hasSize(70 - PageStore.MAX_VARIANTS);
    }

    @Test
    void aPageEndsAtItsTime() {
        store.put(page("/a", "", ""));
        clock.advance(Duration.ofMinutes(59));
        assertThat(store.variants(resource("/a"))).hasSize(1);
        clock.advance(Duration.ofMinutes(1));
        assertThat(store.variants(resource("/a"))).isEmpty();
    }
}
