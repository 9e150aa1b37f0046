package dev.freshet.change;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnapshotTest {
    @ParameterizedTest
    @CsvSource({
        "700, 705, 700",
        "4294967290, 4294967300, 4294967290",
        "5, 4294967290, 4294967301",
        "2147483650, 2147483640, 2147483650",
        "9, 12884901890, 12884901897"
    })
    void anIdIsWidenedAcrossWraparound(long logged, long recent, long whole) {
        assertThat(Snapshot.widen((int) logged, recent)).isEqualTo(whole);
    }

    @ParameterizedTest
    @CsvSource({"9, true", "10, false", "11, true", "12, false", "14, true", "15, false"})
    void aSnapshotSeesWhatHadEnded(long xid, boolean seen) {
        assertThat(Snapshot.parse("10:15:10,12").sees(xid)).isEqualTo(seen);
    }
}
