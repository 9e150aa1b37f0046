package dev.freshet.gateway;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.capture.tap.Tap;
import dev.freshet.config.ReplicaProperties;
import dev.freshet.config.TapProperties;
import dev.freshet.core.Ticker;
import dev.freshet.database.DatabaseUrl;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Relays the site's read replicas. A replica may lag behind changes that were applied long ago, so
 * whatever is read there, physical or logical, keeps its page out of the cache.
 */
final class ReplicaTaps implements AutoCloseable {
    private final List<Tap> taps = new ArrayList<>();

    ReplicaTaps(ReplicaProperties settings, TapProperties tap, Observer observer, Ticker ticker) {
        Observer refusing = new Refusing(observer);
        try {
            for (ReplicaProperties.Replica replica : settings.replicas()) {
                DatabaseUrl url = DatabaseUrl.parse(replica.database());
                taps.add(Tap.start(
                        tap, replica.tapPort(), url.host(), url.port(), url.name(), refusing, () -> null, ticker));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private record Refusing(Observer observer) implements Observer {
        @Override
        public void observe(Observation seen) {
            observer.observe(refused(seen));
        }

        @Override
        public void answered(Observation seen, long sentNanos) {
            observer.answered(refused(seen), sentNanos);
        }

        @Override
        public @Nullable CompletableFuture<?> pause(Sender sender) {
            return observer.pause(sender);
        }

        private static Observation refused(Observation seen) {
            return new Observation.Unreadable(
                    seen.requestIds(), seen.sender(), CaptureReason.STANDBY_READ, "", seen.query());
        }
    }

    List<Integer> ports() {
        return taps.stream().map(Tap::port).toList();
    }

    @Override
    public void close() {
        taps.forEach(Tap::close);
    }
}
