package dev.freshet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Purge;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SharedPurgesTest {
    static final Purge BLOG = new Purge(Purge.Kind.PREFIX, null, "/blog/");

    final List<Purge> applied = new ArrayList<>();
    final SharedPurges node = new SharedPurges(applied::add, new AtomicLong()::incrementAndGet);

    @Test
    void aPurgeIsSentOnEachConnectionUntilItComesBack() {
        CompletableFuture<?> told = node.tell(BLOG);
        List<Post> sent = node.outgoing();
        assertThat(node.outgoing()).isEmpty();

        node.connected(0);
        assertThat(node.outgoing()).hasSize(1).isEqualTo(sent);
        assertThat(told).isNotDone();

        node.heard((Post.Purged) sent.get(0));
        node.connected(0);
        assertThat(told).isCompleted();
        assertThat(node.outgoing()).isEmpty();
        assertThat(applied).doesNotContain(BLOG);
    }

    @Test
    void everyPageGoesOnlyIfARecordMayHaveBeenMissed() {
        node.connected(5);
        node.passed(5);
        node.connected(6);
        node.passed(6);
        assertThat(applied).containsExactly(Purge.ALL);

        node.passed(8);
        node.connected(10);
        assertThat(applied).containsExactly(Purge.ALL, Purge.ALL, Purge.ALL);
    }

    @Test
    void tooManyPurgesOrTooLongANameWiden() {
        for (int i = 0; i <= SharedPurges.MAX_WAITING; i++) {
            var unused = node.tell(BLOG);
        }
        var unused = node.tell(Purge.ofTable("x".repeat(SharedPurges.MAX_CHARS + 1)));

        assertThat(node.outgoing()).map(post -> ((Post.Purged) post).purge()).containsExactly(Purge.ALL, Purge.ALL);
    }
}
