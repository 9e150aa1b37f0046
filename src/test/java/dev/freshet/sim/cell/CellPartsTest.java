package dev.freshet.sim.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.sim.EventLoop;
import dev.freshet.sim.cell.Downlink.Lane;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CellPartsTest {
    private final EventLoop loop = new EventLoop();
    private final Downlink downlink = new Downlink(loop, 8000);
    private final List<String> arrivals = new ArrayList<>();

    private Downlink.Packet packet(Object name, int bytes) {
        double made = loop.seconds();
        return new Downlink.Packet(bytes, () -> arrivals.add(name + " " + made + "-" + loop.seconds()));
    }

    @Test
    void aReportWaitsForThePacketOnTheAirAndOvertakesTheRest() {
        downlink.broadcast(4, 2, kind -> packet(kind, 250));
        downlink.send(Lane.URGENT, () -> packet("first", 2500));
        downlink.send(Lane.ORDINARY, () -> packet("push", 500));
        downlink.send(Lane.URGENT, () -> packet("second", 500));

        loop.runFor(5);

        assertThat(arrivals)
                .containsExactly("first 0.0-2.5", "UIR 2.5-2.75", "second 2.75-3.25", "push 3.25-3.75", "IR 4.0-4.25");
        assertThat(downlink.reportSeconds()).isEqualTo(0.5);
    }

    @Test
    void reportsDoNotPileUpBehindALongPacket() {
        downlink.broadcast(1, 1, kind -> packet(kind, 125));
        downlink.send(Lane.URGENT, () -> packet("page", 3500));

        loop.runFor(4.5);

        assertThat(arrivals).containsExactly("page 0.0-3.5", "IR 3.5-3.625", "IR 4.0-4.125");
    }

    @Test
    void theOldestEntryIsReplacedOrElseTheOldestInvalidOne() {
        assertThat(replacedAfterInvalidating(new Shelf(3, false))).isEqualTo(2);
        assertThat(replacedAfterInvalidating(new Shelf(3, true))).isEqualTo(3);
    }

    private static int replacedAfterInvalidating(Shelf shelf) {
        for (int page : List.of(1, 2, 3, 1)) {
            assertThat(shelf.use(page)).isEmpty();
            shelf.fill(page, 0, 0);
        }
        shelf.invalidate(1);
        shelf.invalidate(3);
        return shelf.use(4).orElseThrow();
    }
}
