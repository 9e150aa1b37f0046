package dev.freshet.loadtest;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that the load test started, and will end. */
final class Child implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Deque<Child> RUNNING = new ConcurrentLinkedDeque<>();
    private static final Set<Integer> PORTS_GIVEN = new HashSet<>();

    private static volatile boolean stopping;

    final Process process;
    private final Path log;

    /** Its errors go to {@code log}, and so does its output unless the builder pipes that on purpose. */
    Child(ProcessBuilder builder, Path log, boolean piped) throws IOException {
        if (stopping) {
            throw new IOException("The load test is stopping.");
        }
        this.log = log;
        process = (piped
                        ? builder.redirectError(log.toFile())
                        : builder.redirectErrorStream(true).redirectOutput(log.toFile()))
                .start();
        RUNNING.push(this);
    }

    /** A string is split at its spaces; anything else, such as a path, is one word. */
    static ProcessBuilder command(Object... parts) {
        List<String> words = new ArrayList<>();
        for (Object part : parts) {
            words.addAll(
                    part instanceof String text
                            ? Splitter.on(' ').omitEmptyStrings().splitToList(text)
                            : List.of(part.toString()));
        }
        return new ProcessBuilder(words);
    }

    static synchronized int freePort() throws IOException {
        while (true) {
            try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                if (PORTS_GIVEN.add(socket.getLocalPort())) {
                    return socket.getLocalPort();
                }
            }
        }
    }

    static boolean isStopping() {
        return stopping;
    }

    static void stopAll() {
        stopping = true;
        RUNNING.forEach(Child::close);
    }

    /** Waits for its end, and returns what it printed. */
    String finish() throws IOException, InterruptedException {
        boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        close();
        if (!ended || process.exitValue() != 0) {
            throw failure("failed");
        }
        return output();
    }

    Child awaitPort(int port) throws Exception {
        return await(() -> {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        });
    }

    /** Until the condition holds, an exception counts as "not yet". */
    Child await(Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (process.isAlive() && System.nanoTime() < deadline) {
            try {
                if (condition.call()) {
                    return this;
                }
            } catch (IOException | SQLException notYet) {
                // It is still starting.
            }
            Thread.sleep(25);
        }
        throw failure("did not become ready");
    }

    List<ProcessHandle> family() {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
    }

    /** User and system time so far, with that of its own children. */
    double cpuSeconds() {
        return family().stream()
                        .mapToLong(each -> each.info()
                                .totalCpuDuration()
                                .orElse(Duration.ZERO)
                                .toNanos())
                        .sum()
                / 1e9;
    }

    /** The CPU time of a JVM's compiler threads so far. */
    double compilerSeconds() throws IOException {
        long nanos = 0;
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + process.pid(), "task"))) {
            for (Path thread : threads) {
                try {
                    if (Files.readString(thread.resolve("comm")).contains("Compiler")) {
                        // Its 14th and 15th fields are user and system time, in hundredths of a second.
                        String stat = Files.readString(thread.resolve("stat"));
                        List<String> fields = Splitter.on(' ').splitToList(stat.substring(stat.lastIndexOf(')') + 2));
                        nanos += (Long.parseLong(fields.get(11)) + Long.parseLong(fields.get(12))) * 10_000_000;
                    }
                } catch (IOException ended) {
                    // Threads come and go.
                }
            }
        }
        return nanos / 1e9;
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    }

    private IOException failure(String what) throws IOException {
        String output = output();
        return new IOException(log + " " + what + ": " + output.substring(Math.max(0, output.length() - 600)));
    }

    @Override
    public void close() {
        List<ProcessHandle> family = process.descendants().toList();
        process.destroy();
        process.onExit().completeOnTimeout(process, 15, TimeUnit.SECONDS).join();
        process.destroyForcibly();
        family.forEach(ProcessHandle::destroyForcibly);
        RUNNING.remove(this);
    }
}
