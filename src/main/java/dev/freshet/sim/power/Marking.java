package dev.freshet.sim.power;

import dev.freshet.core.Ticker;
import dev.freshet.prefetch.ByPowerLevel;
import dev.freshet.prefetch.ByRatio;
import dev.freshet.prefetch.ByTargetTime;
import dev.freshet.prefetch.ByValue;
import dev.freshet.prefetch.Policy;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Values;
import java.time.Duration;

/** Which pages a client marks for prefetching. */
enum Marking {
    NONE,
    ALL,
    PAR,
    /** PAR's favourites alone: the rival against which VP is said to be best. */
    MOST_READ,
    VP,
    AVP_T,
    AVP_P;

    private static final double NO_RATIO = -1;

    /** One client's policy, for which a hit costs {@code validation}. */
    Policy policy(Values values, Duration validation, Ticker ticker) {
        ByValue valuable = new ByValue(values.whole(Setup.MARKED), validation);
        return switch (this) {
            case NONE -> new ByValue(0, validation);
            case ALL -> new ByRatio(Double.POSITIVE_INFINITY, 0, 1);
            case PAR -> new ByRatio(values.get(Setup.BETA), 0, 1);
            case MOST_READ -> new ByRatio(NO_RATIO, values.whole(Setup.MARKED), 1);
            case VP -> valuable;
            case AVP_T ->
                new ByTargetTime(valuable, Duration.ofNanos(EventLoop.toNanos(values.get(Setup.TARGET))), ticker);
            case AVP_P -> new ByPowerLevel(valuable);
        };
    }
}
