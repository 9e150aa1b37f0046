package dev.freshet.loadtest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.springframework.util.FileSystemUtils;

/** Another server on loopback, set up from its file in {@code loadtest/}. */
record Peer(Child child, int port, Path folder) {
    static Peer nginx(Bench bench, int origin, int lifetimeSeconds) throws Exception {
        return start(
                bench,
                "nginx-cache.conf",
                origin,
                lifetimeSeconds,
                (file, port) -> Child.command("/usr/sbin/nginx -e stderr -c", file));
    }

    /** Passes everything on to the origin, and counts it. */
    static Peer counter(Bench bench, int origin) throws Exception {
        return start(
                bench,
                "nginx-counter.conf",
                origin,
                0,
                (file, port) -> Child.command("/usr/sbin/nginx -e stderr -c", file));
    }

    static Peer varnish(Bench bench, int origin, int lifetimeSeconds) throws Exception {
        // It logs every request to a file there, which its manual says to keep in memory.
        Path work = Debian.openFolder(Path.of("/dev/shm", "freshet-varnish-" + UUID.randomUUID()));
        bench.own(() -> FileSystemUtils.deleteRecursively(work));
        return start(
                bench,
                "varnish.vcl",
                origin,
                lifetimeSeconds,
                (file, port) -> Child.command(
                        "/usr/sbin/varnishd -F -T none -s malloc,256m -a 127.0.0.1:" + port, "-f", file, "-n", work));
    }

    static Peer pgbouncer(Bench bench) throws Exception {
        return start(
                bench,
                "pgbouncer.ini",
                bench.postgres.port,
                0,
                (file, port) -> Child.command(Debian.unprivileged(), "/usr/sbin/pgbouncer", file));
    }

    /** What a counter has passed on so far. */
    long renders() throws IOException {
        return Files.size(folder.resolve("renders"));
    }

    private static Peer start(
            Bench bench,
            String template,
            int origin,
            int seconds,
            java.util.function.BiFunction<Path, Integer, ProcessBuilder> command)
            throws Exception {
        Path folder = bench.folder("peer");
        int port = Child.freePort();
        Path file = Files.writeString(
                folder.resolve(template),
                Files.readString(Path.of("loadtest", template))
                        .replace("@DIR@", folder.toString())
                        .replace("@PORT@", Integer.toString(port))
                        .replace("@ORIGIN@", Integer.toString(origin))
                        .replace("@SECONDS@", Integer.toString(seconds)));
        Child child =
                bench.start(template + "-" + port, command.apply(file, port).directory(folder.toFile()));
        return new Peer(child.awaitPort(port), port, folder);
    }
}
