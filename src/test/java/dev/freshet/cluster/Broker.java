package dev.freshet.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import kafka.Kafka;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/** A real Kafka broker in a process of its own, on loopback. Each node reaches it by a cable of its own. */
final class Broker implements AutoCloseable {
    final List<Cable> cables = new ArrayList<>();
    private final Path directory;
    private Process process;

    Broker(Path directory, int nodes) throws IOException {
        this.directory = directory;
        String controller = "127.0.0.1:" + freePort();
        String inside = "INSIDE://127.0.0.1:" + freePort();
        StringBuilder listeners = new StringBuilder("CONTROLLER://" + controller + "," + inside);
        StringBuilder advertised = new StringBuilder(inside);
        StringBuilder protocols = new StringBuilder("CONTROLLER:PLAINTEXT,INSIDE:PLAINTEXT");
        for (int node = 0; node < nodes; node++) {
            int port = freePort();
            cables.add(new Cable(port));
            listeners.append(",NODE" + node + "://127.0.0.1:" + port);
            advertised.append(
                    ",NODE" + node + "://127.0.0.1:" + cables.get(node).port());
            protocols.append(",NODE" + node + ":PLAINTEXT");
        }
        Files.writeString(
                directory.resolve("broker.properties"), """
                process.roles=broker,controller
                node.id=1
                controller.quorum.voters=1@%s
                controller.listener.names=CONTROLLER
                inter.broker.listener.name=INSIDE
                listeners=%s
                advertised.listeners=%s
                listener.security.protocol.map=%s
                log.dirs=data
                auto.create.topics.enable=false
                log.cleaner.dedupe.buffer.size=2097152
                num.network.threads=1
                broker.heartbeat.interval.ms=300
                broker.session.timeout.ms=3000
                """.formatted(controller, listeners, advertised, protocols));
        start();
    }

    /** Returns at once; Freshet has to wait for its broker anyway. */
    void start() throws IOException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName())
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        directory.resolve("broker.log").toFile()))
                .start();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    String output() throws IOException {
        return Files.readString(directory.resolve("broker.log"));
    }

    @Override
    public void close() throws IOException {
        kill();
        for (Cable cable : cables) {
            cable.close();
        }
    }

    private static int freePort() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** The broker's process, which ends with the tests' own. */
    static final class Main {
        private Main() {}

        public static void main(String[] args) {
            var unused = ProcessHandle.current()
                    .parent()
                    .orElseThrow()
                    .onExit()
                    .thenRun(() -> Runtime.getRuntime().halt(1));
            if (!Files.exists(Path.of("data"))) {
                String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=broker.properties"};
                StorageTool.execute(format, System.out);
            }
            Kafka.main(new String[] {"broker.properties"});
        }
    }
}
