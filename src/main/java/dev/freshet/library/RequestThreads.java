package dev.freshet.library;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives each statement the id of the request whose thread runs it. One on any other thread has none, and so goes by
 * overlap. What filters read before the cache is reached is held until the render begins, since the page may show it.
 */
final class RequestThreads implements Observer {
    private static final int MAX_EARLY = 1000;

    private static final class Scope {
        final List<Observation> early = new ArrayList<>(0);

        @Nullable
        String id;
    }

    private final ThreadLocal<Scope> scopes;
    private final Observer attribution;

    RequestThreads(Observer attribution) {
        this.attribution = attribution;
        this.scopes = new ThreadLocal<>();
    }

    void enter() {
        scopes.set(new Scope());
    }

    void rendering(String id) {
        Scope scope = scopes.get();
        if (scope != null) {
            scope.id = id;
            scope.early.forEach(this::observe);
            scope.early.clear();
        }
    }

    void leave() {
        scopes.remove();
    }

    void decline(LibraryReason why) {
        if (scopes.get() != null) {
            observe(new Observation.Unreadable(why, ""));
        }
    }

    @Override
    public void observe(Observation observation) {
        Scope scope = scopes.get();
        if (scope == null) {
            attribution.observe(named(observation, List.of()));
        } else if (scope.id != null) {
            attribution.observe(named(observation, List.of(scope.id)));
        } else if (scope.early.size() < MAX_EARLY) {
            scope.early.add(observation);
        } else {
            scope.early.set(0, new Observation.Unreadable(LibraryReason.EARLY_STATEMENTS, ""));
        }
    }

    @Override
    public void answered(Observation observation, long sentNanos) {
        Scope scope = scopes.get();
        if (scope == null || scope.id != null) {
            attribution.answered(named(observation, scope == null ? List.of() : List.of(scope.id)), sentNanos);
        }
    }

    /** Only a background thread is ever kept waiting. */
    @Override
    public @Nullable CompletableFuture<?> pause(Sender sender) {
        return scopes.get() == null ? attribution.pause(sender) : null;
    }

    private static Observation named(Observation observation, List<String> ids) {
        // The thread is sure of its request, whatever id the connection's name may hold.
        Sender sender = observation.sender().named(observation.sender().application(), List.of());
        if (observation instanceof Observation.Ran ran) {
            return new Observation.Ran(ids, sender, ran.query(), ran.snapshotNanos(), ran.settled());
        }
        Observation.Unreadable unreadable = (Observation.Unreadable) observation;
        return new Observation.Unreadable(ids, sender, unreadable.reason(), unreadable.detail(), unreadable.query());
    }
}
