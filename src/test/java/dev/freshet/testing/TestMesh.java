package dev.freshet.testing;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Real edges that are each other's peers, each behind a {@link PeerDoor}. */
public final class TestMesh implements AutoCloseable {
    public static final String SECRET = "a-secret-for-these-tests";

    private final List<PeerDoor> doors;
    private final Map<Integer, TestEdge> edges = new ConcurrentHashMap<>();
    private final Map<String, ?> settings;

    /** Starts no edge yet. Further settings go by their full names. */
    public TestMesh(int size, Map<String, ?> settings) {
        this.doors = Stream.generate(PeerDoor::new).limit(size).toList();
        this.settings = settings;
    }

    public TestEdge start(int number, int upstreamPort, int... peers) {
        Map<String, Object> all = new HashMap<>(settings);
        all.put("freshet.mesh.secret", SECRET);
        all.put(
                "freshet.peer",
                IntStream.of(peers).mapToObj(peer -> doors.get(peer).url()).collect(Collectors.joining(",")));
        TestEdge edge = new TestEdge(upstreamPort, all);
        doors.get(number).leadTo(edge.node.port());
        edges.put(number, edge);
        return edge;
    }

    public void stop(int number) {
        doors.get(number).leadTo(0);
        edges.remove(number).close();
    }

    /** Null while it is stopped. */
    public TestEdge edge(int number) {
        return edges.get(number);
    }

    public List<TestEdge> running() {
        return List.copyOf(edges.values());
    }

    public PeerDoor door(int number) {
        return doors.get(number);
    }

    /** Returns once an edge counts so many peers as up. */
    public void awaitPeers(int number, int count) {
        TestEdge.eventually(() -> edge(number)
                        .bean(MeterRegistry.class)
                        .get("freshet.mesh.peers")
                        .gauge()
                        .value()
                == count);
    }

    /** One of the mesh's counters, summed over the running edges. */
    public int count(String name, String... tags) {
        return (int) edges.values().stream()
                .flatMap(edge ->
                        edge.bean(MeterRegistry.class).get("freshet.mesh." + name).tags(tags).counters().stream())
                .mapToDouble(Counter::count)
                .sum();
    }

    @Override
    public void close() {
        edges.values().forEach(TestEdge::close);
        doors.forEach(PeerDoor::close);
    }
}
