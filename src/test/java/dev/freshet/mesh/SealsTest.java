package dev.freshet.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.mesh.Seals.Letter;
import dev.freshet.mesh.Seals.Refused;
import dev.freshet.url.Eurl;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SealsTest {
    static final Edition PAGE = Edition.of(new Eurl(7), new byte[] {1, 2, 3});
    static final Message SEARCH =
            new Message.Search(5, PAGE, new Rank(3, -9), 2, Duration.ofSeconds(60), List.of(1L, -2L));

    final Random random = new Random(1);
    final Seals ann = new Seals("secret", random);
    final Seals bob = new Seals("secret", random);

    @Test
    void everyMessageArrivesAsItWasSent() {
        for (Message message : List.of(
                SEARCH,
                new Message.Greeting(),
                new Message.Offer(16),
                new Message.Take(PAGE, 2, 1, Duration.ofMillis(7)),
                new Message.Nothing())) {
            byte[] request = ann.request(bob.name(), message);
            assertThat(bob.openRequest(request)).isEqualTo(new Letter(ann.name(), message));
            assertThat(ann.openReply(request, bob.reply(request, message))).isEqualTo(new Letter(bob.name(), message));
        }
    }

    @Test
    void theLargestMessagesFitTheirLimits() {
        var crowded =
                ((Message.Search) SEARCH).covering(random.longs(1000).boxed().toList());
        byte[] request = ann.request(bob.name(), crowded);
        assertThat(request).hasSizeLessThanOrEqualTo(Seals.MAX_REQUEST_BYTES);
        assertThat(bob.openRequest(request)).isEqualTo(new Letter(ann.name(), crowded));
        assertThat(bob.reply(request, new Message.Delivery(new byte[100])))
                .hasSizeLessThanOrEqualTo(100 + Seals.REPLY_OVERHEAD_BYTES);
    }

    @Test
    void anyChangedByteOrAnotherSecretIsAForgery() {
        byte[] request = ann.request(bob.name(), SEARCH);
        for (int i = 0; i < request.length; i++) {
            byte[] changed = request.clone();
            changed[i] ^= 1;
            assertThat(bob.openRequest(changed)).isEqualTo(Refused.FORGED);
            assertThat(bob.openRequest(Arrays.copyOf(request, i))).isEqualTo(Refused.FORGED);
        }
        assertThat(bob.openRequest(new Seals("guess", random).request(bob.name(), SEARCH)))
                .isEqualTo(Refused.FORGED);
    }

    @Test
    void aRequestCountsOnceAndAtOneNode() {
        byte[] first = ann.request(bob.name(), SEARCH);
        byte[] second = ann.request(bob.name(), SEARCH);

        assertThat(bob.openRequest(second)).isInstanceOf(Letter.class);
        assertThat(bob.openRequest(first)).isInstanceOf(Letter.class);
        assertThat(bob.openRequest(first)).isEqualTo(Refused.REPLAYED);
        assertThat(new Seals("secret", random).openRequest(first)).isEqualTo(Refused.MISADDRESSED);
    }

    @Test
    void whatHasBeenForgottenCannotBeReplayedEither() {
        byte[] old = ann.request(bob.name(), SEARCH);
        bob.openRequest(old);
        for (int i = 0; i < Seals.WINDOW; i++) {
            bob.openRequest(ann.request(bob.name(), SEARCH));
        }
        assertThat(bob.openRequest(old)).isEqualTo(Refused.REPLAYED);

        for (int i = 0; i < Seals.MAX_SENDERS; i++) {
            bob.openRequest(new Seals("secret", random).request(bob.name(), SEARCH));
        }
        assertThat(bob.openRequest(old)).isEqualTo(Refused.MISADDRESSED);
    }

    @Test
    void aReplyAnswersItsOwnRequestOnly() {
        byte[] request = ann.request(bob.name(), SEARCH);
        byte[] reply = bob.reply(request, new Message.Offer(1));

        assertThat(ann.openReply(ann.request(bob.name(), SEARCH), reply)).isEqualTo(Refused.FORGED);
        assertThat(ann.openReply(request, request)).isEqualTo(Refused.FORGED);
    }

    @Property(seed = "1", tries = 2000)
    void whateverDecodesIsExactlyOneMessage(@ForAll byte kind, @ForAll byte[] rest) {
        byte[] bytes = ByteBuffer.allocate(1 + rest.length)
                .put((byte) (kind & 7))
                .put(rest)
                .array();
        MessageCodec.decode(ByteBuffer.wrap(bytes))
                .ifPresent(message -> assertThat(MessageCodec.encode(message)).isEqualTo(bytes));
    }
}
