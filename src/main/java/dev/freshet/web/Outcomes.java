package dev.freshet.web;

import com.google.common.util.concurrent.RateLimiter;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the listeners, none of which can fail a request. */
final class Outcomes {
    private static final Logger log = LoggerFactory.getLogger(Outcomes.class);

    private final Supplier<List<OutcomeListener>> listeners;
    private final RateLimiter warnings = RateLimiter.create(0.1);

    Outcomes(Supplier<List<OutcomeListener>> listeners) {
        this.listeners = listeners;
    }

    void publish(Outcome outcome) {
        for (OutcomeListener listener : listeners.get()) {
            try {
                listener.on(outcome);
            } catch (RuntimeException e) {
                if (warnings.tryAcquire()) {
                    log.warn("An outcome listener failed", e);
                }
            }
        }
    }
}
