package dev.freshet.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.mesh.Message.Search;
import dev.freshet.mesh.Paths.Path;
import dev.freshet.mesh.Searches.Forward;
import dev.freshet.mesh.Searches.Stop;
import dev.freshet.mesh.Searches.Want;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SearchesTest {
    static final Edition PAGE = Edition.of(new Eurl(7), new byte[] {1, 2, 3});
    static final Message GREETING = new Message.Greeting();
    static final Message TAKE = new Message.Take(PAGE, 1, 1, Duration.ZERO);
    static final Duration WAIT = Duration.ofMillis(600);

    final FakeClock clock = new FakeClock();
    final Random random = new Random(1);
    final Searches ann = node(false);
    final Searches bob = node(false);

    Searches node(boolean holds) {
        return new Searches(edition -> holds, 10, clock, random);
    }

    static Search search(long id, int hops) {
        return new Search(id, PAGE, new Rank(hops, 0), hops, WAIT, List.of());
    }

    @Test
    void theBoundIsTheDistanceToTheNearestCopyOnTheWay() {
        assertThat(HopBound.learned(List.of(true), 1)).isEqualTo(1);
        assertThat(HopBound.learned(List.of(true, true, false, false), 1))
                .as("the paper's Figure 4")
                .isEqualTo(3);
        assertThat(HopBound.learned(List.of(true, false, true), 4)).isEqualTo(4);
        assertThat(HopBound.learned(Collections.nCopies(99, false), 1)).isEqualTo(HopBound.MAX);
    }

    @Test
    void onlyTheVeryBytesMatch() {
        assertThat(PAGE.matches(new byte[] {1, 2, 3})).isTrue();
        assertThat(PAGE.matches(new byte[] {1, 2, 4})).isFalse();
        assertThat(PAGE.matches(new byte[] {1, 2})).isFalse();
    }

    @Test
    void aSearchEndsAtACopyOrAtItsBound() {
        assertThat(node(true).hear(1, search(1, 2))).isEqualTo(Stop.OFFER);

        Search onward = ((Forward) ann.hear(1, search(1, 2))).search();
        assertThat(onward.patience()).isLessThan(WAIT);
        assertThat(bob.hear(2, onward)).isEqualTo(Stop.OUT_OF_HOPS);
    }

    @Test
    void aSearchIsHeardAgainOnlyIfItCanNowGoFurther() {
        assertThat(ann.hear(1, search(1, 2))).isInstanceOf(Forward.class);
        assertThat(ann.hear(2, search(1, 2))).isEqualTo(Stop.DUPLICATE);
        assertThat(ann.hear(3, search(1, 3))).isInstanceOf(Forward.class);
        assertThat(ann.hear(1, ann.want(PAGE, 4).nextSearch(WAIT).orElseThrow()))
                .isEqualTo(Stop.DUPLICATE);
    }

    @Test
    void searchesAreLimitedForEachSenderAndForTheNodeItself() {
        for (int id = 0; id < 10; id++) {
            assertThat(ann.hear(1, search(id, 1))).isEqualTo(Stop.OUT_OF_HOPS);
            assertThat(bob.want(PAGE, 1).nextSearch(WAIT)).isPresent();
        }
        assertThat(ann.hear(1, search(10, 1))).isEqualTo(Stop.RATE_LIMITED);
        assertThat(ann.hear(2, search(11, 1))).isEqualTo(Stop.OUT_OF_HOPS);
        assertThat(bob.want(PAGE, 1).nextSearch(WAIT)).isEmpty();

        clock.advance(Duration.ofMillis(100));
        assertThat(ann.hear(1, search(12, 1))).isEqualTo(Stop.OUT_OF_HOPS);
        assertThat(bob.want(PAGE, 1).nextSearch(WAIT)).isPresent();
    }

    @Test
    void ofTwoThatSearchTogetherExactlyOneOffers() {
        Search anns = ann.want(PAGE, 1).nextSearch(WAIT).orElseThrow();
        Search bobs = bob.want(PAGE, 1).nextSearch(WAIT).orElseThrow();

        assertThat(List.of(ann.hear(2, bobs), bob.hear(1, anns)))
                .containsExactlyInAnyOrder(Stop.OFFER, Stop.OUT_OF_HOPS);
    }

    @Test
    void aNodeThatSearchedTooEarlySearchesAgain() {
        Want early = ann.want(PAGE, 2);
        bob.hear(1, early.nextSearch(WAIT).orElseThrow());
        Want nearer = bob.want(PAGE, 1);
        assertThat(ann.hear(2, nearer.nextSearch(WAIT).orElseThrow())).isEqualTo(Stop.OUT_OF_HOPS);
        assertThat(nearer.nextSearch(WAIT)).isEmpty();

        assertThat(bob.hear(1, early.nextSearch(WAIT).orElseThrow())).isEqualTo(Stop.OFFER);
    }

    @Test
    void aDownloadIsOfferedUntilItEndsButNotToANodeThatItMayPassThrough() {
        Want want = ann.want(PAGE, 2);
        assertThat(want.nextSearch(Duration.ZERO)).isEmpty();
        var arrival = ann.arrivalOf(PAGE);

        assertThat(ann.hear(2, search(1, 2))).isEqualTo(Stop.OFFER);
        assertThat(ann.hear(2, search(2, 1))).isEqualTo(Stop.OUT_OF_HOPS);
        assertThat(arrival).isNotDone();
        want.close();
        assertThat(arrival).isDone();
        assertThat(ann.hear(2, search(3, 2))).isInstanceOf(Forward.class);
    }

    @Test
    void aRelayRemembersTheNearerEndUntilItFails() {
        Paths<String> paths = new Paths<>();
        paths.offered(PAGE, new Path<>("holder", 2));
        paths.delivered(PAGE, new Path<>("far taker", 3));
        assertThat(paths.within(PAGE, 2)).contains(new Path<>("holder", 2));
        assertThat(paths.within(PAGE, 1)).isEmpty();

        paths.delivered(PAGE, new Path<>("near taker", 1));
        assertThat(paths.within(PAGE, 1)).contains(new Path<>("near taker", 1));
        paths.failed(PAGE, new Path<>("near taker", 1));
        assertThat(paths.within(PAGE, 9)).isEmpty();
    }

    @Test
    void onlyAPeerThatIsLateTwiceInARowIsRested() {
        Standing peer = new Standing(Duration.ofMinutes(1), clock);
        peer.timedOut(TAKE);
        peer.timedOut(TAKE);
        assertThat(peer.isGood()).isFalse();
        peer.answered(GREETING);
        assertThat(peer.isGood()).as("after one stall").isTrue();

        peer.answered(TAKE);
        peer.timedOut(TAKE);
        peer.answered(GREETING);
        assertThat(peer.isGood()).as("after a page in between").isTrue();

        peer.timedOut(TAKE);
        peer.answered(GREETING);
        assertThat(peer.isGood()).isFalse();
        clock.advance(Standing.REST);
        assertThat(peer.isGood()).isTrue();
    }

    @Test
    void aPeerIsNewToEachKindOfRequestOnceInItsLife() {
        Standing peer = new Standing(Duration.ofMinutes(1), clock);
        peer.answered(GREETING);
        assertThat(peer.isNewTo(TAKE)).isTrue();
        peer.timedOut(TAKE);
        assertThat(peer.isNewTo(TAKE)).isFalse();
        peer.restarted();
        assertThat(peer.isNewTo(TAKE)).isTrue();
    }

    @Test
    void aLiarIsShunnedForAWhileWhateverItAnswers() {
        Standing peer = new Standing(Duration.ofMinutes(1), clock);
        peer.lied();
        peer.timedOut(TAKE);
        peer.answered(GREETING);
        peer.timedOut(TAKE);
        peer.answered(GREETING);
        clock.advance(Duration.ofSeconds(59));
        assertThat(peer.isGood()).isFalse();
        clock.advance(Duration.ofSeconds(1));
        assertThat(peer.isGood()).isTrue();
    }
}
