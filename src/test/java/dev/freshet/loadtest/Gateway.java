package dev.freshet.loadtest;

import java.io.IOException;
import java.nio.file.Path;

/** {@code freshet serve}, as a process of its own. */
final class Gateway {
    final int port = Child.freePort();
    final int adminPort = Child.freePort();
    int tapPort = Child.freePort();
    String javaOptions = "-Xmx1g";

    final Path data;
    private final Bench bench;

    Gateway(Bench bench) throws IOException {
        this.bench = bench;
        this.data = bench.folder("freshet");
    }

    /** Returns once it is ready. */
    Child start(String database, int originPort, String settings) throws Exception {
        var serve = Child.command(
                bench.options.launcher,
                "serve --origin http://127.0.0.1:" + originPort,
                "--port",
                port,
                "--admin-port",
                adminPort,
                "--tap-port",
                tapPort,
                "--data-dir",
                data,
                "--freshet.server.address=127.0.0.1",
                settings);
        // Not on the command line, where its password would show.
        serve.environment().put("FRESHET_DATABASE", database);
        String profile = bench.options.profile
                ? " -XX:StartFlightRecording=settings=profile,dumponexit=true,filename=" + bench.recording()
                : "";
        serve.environment()
                .put("JAVA_OPTS", javaOptions + profile + " " + System.getenv().getOrDefault("JAVA_OPTS", ""));
        return bench.start("freshet", serve)
                .await(() -> Answer.get(adminPort, "/actuator/health/readiness").status() == 200);
    }
}
