package dev.freshet.sim.power;

import dev.freshet.sim.Parameter;
import java.util.List;

/** The parameters. The paper gives none, so the schedule is that of Cao's other paper, and the radio that of Leu's. */
final class Setup {
    static final Parameter CLIENTS = Parameter.whole("clients", 20, 1, 10_000, "Clients in the cell.");
    static final Parameter PAGES = Parameter.whole("pages", 500, 2, 1_000_000, "Pages in the database.");
    static final Parameter SKEW = Parameter.real("skew", 0.9, 0.01, 5, "The exponent of the pages' popularity.");
    static final Parameter LEAST_BYTES =
            Parameter.whole("least-bytes", 500, 16, 10_000_000, "Bytes of the smallest page.");
    static final Parameter MOST_BYTES =
            Parameter.whole("most-bytes", 20_000, 16, 10_000_000, "Bytes of the largest page.");
    static final Parameter CACHE = Parameter.whole("cache-pages", 50, 1, 4096, "Pages that a client can keep.");
    static final Parameter BANDWIDTH = Parameter.real("bandwidth", 100_000, 100, 1e9, "Bits a second on the downlink.");
    static final Parameter INTERVAL = Parameter.real("interval", 20, 0.1, 3600, "L: seconds between IRs.");
    static final Parameter WINDOW = Parameter.whole("window", 10, 1, 1000, "w: intervals that an IR covers.");
    static final Parameter PER_INTERVAL =
            Parameter.whole("per-interval", 5, 1, 100, "m: reports in an interval, the IR included.");
    static final Parameter UPDATE_GAP = Parameter.real("update-gap", 2, 0.001, 1e6, "Mean seconds between updates.");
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
    static final Parameter WARM_UP = Parameter.real("warm-up", 4000, 0, 1e6, "Seconds before measuring starts.")
            .whenShort(400);
    static final Parameter DURATION =
            Parameter.real("duration", 8000, 1, 1e6, "Seconds measured.").whenShort(400);

    static final List<Parameter> ALL = List.of(
            CLIENTS,
            PAGES,
            SKEW,
            LEAST_BYTES,
            MOST_BYTES,
            CACHE,
            BANDWIDTH,
            INTERVAL,
            WINDOW,
            PER_INTERVAL,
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
