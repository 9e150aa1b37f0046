package dev.freshet.sim.counters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.sim.EventLoop;
import dev.freshet.sim.cell.Shelf;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselinesTest {
    /** The pages that a client with a copy of each, stamped like its last report, drops. */
    private static List<Integer> dropped(Baseline scheme, int pages, long lastStamp) {
        Shelf shelf = new Shelf(pages, true);
        for (int page = 0; page < pages; page++) {
            shelf.use(page);
            shelf.fill(page, 0, lastStamp);
        }
        scheme.decode(scheme.encode()).apply(lastStamp, shelf);
        return IntStream.range(0, pages).filter(shelf::hasInvalid).boxed().toList();
    }

    private static BitSequences eightPages() {
        BitSequences scheme = new BitSequences(8);
        List.of(3, 0, 6, 1, 4).forEach(scheme::changed);
        return scheme;
    }

    /** In the order of the pages, the sequences are 11001010 (0, 1, 4, 6), 0110 (1, 4) and 01 (4). */
    @Test
    void bitSequencesHaveTheBitsWorkedOutByHand() {
        assertThat(HexFormat.of().formatHex(eightPages().encode()))
                .isEqualTo("00000005" + "00000001" + "00000003" + "00000004" + "53" + "26");
    }

    @ParameterizedTest
    @CsvSource({
        "5, []",
        "4, [4]",
        "3, '[1, 4]'",
        "2, '[0, 1, 4, 6]'",
        "1, '[0, 1, 4, 6]'",
        "0, '[0, 1, 2, 3, 4, 5, 6, 7]'"
    })
    void aClientTakesTheShortestSequenceThatReachesBack(long lastStamp, String pages) {
        assertThat(dropped(eightPages(), 8, lastStamp)).hasToString(pages);
    }

    /** Sixteen sequences of 179,990 bits in all, and seventeen stamps: 18 s of the paper's 20. */
    @Test
    void bitSequencesTakeTwoBitsAPage() {
        assertThat(new BitSequences(90_000).encode()).hasSize(22_499 + 68);
    }

    @Property(tries = 200, seed = "7")
    void bitSequencesDropEveryChangedPageAndAtMostTwiceAsMany(@ForAll long seed) {
        Random random = new Random(seed);
        int pages = 2 + random.nextInt(60);
        BitSequences scheme = new BitSequences(pages);
        random.ints(random.nextInt(100), 0, pages).forEach(scheme::changed);
        long lastStamp = scheme.stamp();
        List<Integer> since = random.ints(random.nextInt(30), 0, pages).boxed().toList();
        since.forEach(scheme::changed);

        assertThat(dropped(scheme, pages, lastStamp))
                .containsAll(since)
                .hasSizeLessThanOrEqualTo(2 * Set.copyOf(since).size());
    }

    @Test
    void timestampsListEachPageOnceAndOnlyWithinTheWindow() {
        EventLoop loop = new EventLoop();
        Timestamps scheme = new Timestamps(loop, 10);
        for (int page : List.of(0, 1, 2, 1)) {
            scheme.changed(page);
            loop.runFor(3);
        }

        assertThat(ByteBuffer.wrap(scheme.encode()).asIntBuffer())
                .isEqualTo(java.nio.IntBuffer.wrap(new int[] {12_000, 1, 9000, 2, 6000}));
        assertThat(dropped(scheme, 4, 7000)).containsExactly(1);
        assertThat(dropped(scheme, 4, 2000)).containsExactly(1, 2);
        assertThat(dropped(scheme, 4, 1999)).containsExactly(0, 1, 2, 3);
    }
}
