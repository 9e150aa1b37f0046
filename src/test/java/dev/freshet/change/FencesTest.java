package dev.freshet.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FencesTest {
    private final AtomicLong now = new AtomicLong();
    private final Fences fences = new Fences(now::get);

    @Test
    void callersShareTheNextFenceButNeverOneThatHasLeft() throws InterruptedException {
        var first = fences.request();
        var second = fences.request();
        var sent = fences.next();
        var late = fences.request();

        fences.returned(sent.nonce()).orElseThrow().passed().complete(true);

        assertThat(first).isCompletedWithValue(true);
        assertThat(second).isCompletedWithValue(true);
        assertThat(late.getNow(false)).isFalse();
    }

    @Test
    void aFenceThatNobodyReadDoesNotHoldUpTheNext() throws InterruptedException {
        var unread = fences.next();
        var unused = fences.request();
        var read = fences.next();

        assertThat(fences.returned(read.nonce())).contains(read);
        assertThat(fences.returned(unread.nonce())).isEmpty();
    }

    @Test
    void aStrangersNonceIsNoFence() throws InterruptedException {
        fences.next();
        now.set(7);

        assertThat(fences.returned("guess")).isEmpty();
        assertThat(fences.lagNanos()).isEqualTo(7);
    }

    @Test
    void closingFailsEveryWaiter() throws InterruptedException {
        var sent = fences.request();
        fences.next();
        var unsent = fences.request();

        fences.close();

        assertThat(List.of(sent, unsent, fences.request())).allMatch(passed -> !passed.getNow(true));
    }
}
