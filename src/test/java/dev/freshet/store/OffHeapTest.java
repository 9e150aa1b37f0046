package dev.freshet.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.testing.Pages;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OffHeapTest {
    private static final int MEMORY = 160_000;

    private final PageStore store = new PageStore(MEMORY, () -> 0, Runnable::run);

    @Test
    void copiesTakeAtMostASixteenthAndPagesMakeRoomForThem() {
        IntStream.range(0, 200).forEach(n -> store.put(Pages.page("/" + n, "", "x".repeat(1000))));
        long pages = store.resources();

        ByteBuffer copy = store.offHeap().copyOf(new byte[MEMORY / 16]);

        assertThat(store.offHeap().copyOf(new byte[1])).isNull();
        assertThat(store.resources()).isLessThan(pages);
        assertThat(store.bytes()).isLessThanOrEqualTo(MEMORY);
        assertThat(copy.isDirect()).isTrue();
    }

    @Test
    void theJvmIsNotAskedAgainOnceItsDirectMemoryHasRunOut() {
        AtomicInteger asked = new AtomicInteger();
        OffHeap offHeap = new OffHeap(MEMORY, () -> {}, length -> {
            if (asked.incrementAndGet() > 1) {
                throw new OutOfMemoryError();
            }
            return ByteBuffer.allocateDirect(length);
        });
        ByteBuffer first = offHeap.copyOf(new byte[1000]);

        IntStream.range(0, 5)
                .forEach(n -> assertThat(offHeap.copyOf(new byte[1000])).isNull());

        assertThat(asked).hasValue(2);
        assertThat(offHeap.bytes()).isEqualTo(first.capacity());
    }
}
