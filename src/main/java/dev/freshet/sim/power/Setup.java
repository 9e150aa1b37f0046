package dev.freshet.sim.power;

import dev.freshet.sim.Parameter;
import dev.freshet.sim.cell.CellSetup;
import java.util.List;

/** The parameters. The paper gives none, so the schedule is that of Cao's other paper, and the radio that of Leu's. */
final class Setup {
    static final Parameter CLIENTS = CellSetup.CLIENTS.byDefault(20);
    static final Parameter PAGES = CellSetup.PAGES.byDefault(500);
    static final Parameter SKEW = Parameter.real("skew", 0.9, 0.01, 5, "The exponent of the pages' popularity.");
    static final Parameter LEAST_BYTES =
            Parameter.whole("least-bytes", 500, 16, 10_000_000, "Bytes of the smallest page.");
    static final Parameter MOST_BYTES =
            Parameter.whole("most-bytes", 20_000, 16, 10_000_000, "Bytes of the largest page.");
    static final Parameter CACHE = CellSetup.CACHE.byDefault(50);
    static final Parameter BANDWIDTH = CellSetup.BANDWIDTH.byDefault(100_000);
    static final Parameter UPDATE_GAP = CellSetup.UPDATE_GAP.byDefault(2);
    static final Parameter RESTLESS = Parameter.real(
            "restless-updates",
            0.8,
            0,
            1,
            "The share of updates that go to every fifth page; the rest go to the others.");
    static final Parameter THINK =
            Parameter.real("think", 20, 0.01, 1e5, "Mean seconds from an answer to the next query.");
    static final Parameter PUSH_PAGES =
            Parameter.whole("push-pages", 20, 1, 1000, "The most pages that wait to be pushed.");
    static final Parameter MARKED = Parameter.whole("marked", 50, 0, 4096, "Np: the most pages that a client marks.");
    static final Parameter BETA = Parameter.real("beta", 2, 0.01, 1000, "The highest ratio that PAR marks.");
    static final Parameter CYCLE = Parameter.real("cycle", 900, 1, 1e6, "Seconds between agings of a client's counts.");
    static final Parameter SEND_BYTE = Parameter.real("send-byte", 1.9, 0, 1e4, "Microjoules to send a byte.");
    static final Parameter SEND_PACKET = Parameter.real("send-packet", 454, 0, 1e6, "Microjoules to send a packet.");
    static final Parameter RECEIVE_BYTE = Parameter.real("receive-byte", 0.5, 0, 1e4, "Microjoules to receive a byte.");
    static final Parameter RECEIVE_PACKET =
            Parameter.real("receive-packet", 56, 1, 1e6, "Microjoules to receive a packet.");
    static final Parameter BATTERY = Parameter.real(
                    "battery", 1.5, 0.001, 1e4, "Joules that a full battery holds for the radio.")
            .whenShort(0.1);
    static final Parameter TARGET = Parameter.real("target", 10_000, 1, 1e7, "Seconds for which AVP_T is to last.");
    static final Parameter WARM_UP = CellSetup.WARM_UP.byDefault(4000).whenShort(400);
    static final Parameter DURATION = CellSetup.DURATION.byDefault(8000).whenShort(400);

    static final List<Parameter> ALL = List.of(
            CLIENTS,
            PAGES,
            SKEW,
            LEAST_BYTES,
            MOST_BYTES,
            CACHE,
            BANDWIDTH,
            CellSetup.INTERVAL,
            CellSetup.WINDOW,
            CellSetup.PER_INTERVAL,
            UPDATE_GAP,
            RESTLESS,
            THINK,
            PUSH_PAGES,
            MARKED,
            BETA,
            CYCLE,
            SEND_BYTE,
            SEND_PACKET,
            RECEIVE_BYTE,
            RECEIVE_PACKET,
            BATTERY,
            TARGET,
            WARM_UP,
            DURATION);

    private Setup() {}
}
