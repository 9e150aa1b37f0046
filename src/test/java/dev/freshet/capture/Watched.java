package dev.freshet.capture;

import dev.freshet.capture.Observation.Ran;
import dev.freshet.row.Cell;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Collects observations, and describes each in a line. */
public final class Watched implements Observer {
    private final List<Observation> seen = new CopyOnWriteArrayList<>();

    @Override
    public void observe(Observation observation) {
        seen.add(observation);
    }

    /** What a connection at rest is asked to wait for. */
    public volatile CompletableFuture<Void> pause;

    @Override
    public CompletableFuture<?> pause(Sender sender) {
        return pause;
    }

    public Ran last() {
        return (Ran) seen.get(seen.size() - 1);
    }

    /** What was observed since the last call. */
    public List<String> drain() {
        List<String> lines = seen.stream().map(Watched::describe).toList();
        seen.clear();
        return lines;
    }

    private static String describe(Observation observation) {
        if (observation instanceof Ran ran) {
            return ran.query().sql().strip()
                    + ran.query().parameters().stream()
                            .map(parameter -> " <"
                                    + (parameter.value() instanceof Cell.Text text ? text.text() : parameter.value())
                                    + ">")
                            .collect(Collectors.joining());
        }
        return ((Observation.Unreadable) observation).reason().code();
    }
}
