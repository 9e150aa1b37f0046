package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Wire;
import dev.freshet.testing.WireOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code serve} as a process of its own, since its logs, signals and exit code are the point. */
class ServeCommandTest {
    private static final Pattern SERVING = Pattern.compile("Serving http://127.0.0.1:(\\d+), .*:(\\d+)\\.");

    @AutoClose
    final TestDatabase db = new TestDatabase();

    @AutoClose
    final WireOrigin origin = new WireOrigin();

    @TempDir
    Path folder;

    Process process;

    @AfterEach
    void stop() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    void serve(String database) throws IOException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "serve",
                        "--origin",
                        origin.uri().toString(),
                        "--database",
                        database,
                        "--port=0",
                        "--admin-port=0",
                        "--tap-port=0",
                        "--server.address=127.0.0.1",
                        "--data-dir",
                        folder.resolve("data").toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    @Test
    void becomesReadyAndAtSigtermFinishesWhatItBegan() throws Exception {
        new Preparer(db).apply();
        serve(db.url());
        await().atMost(Duration.ofMinutes(1)).until(() -> SERVING.matcher(log()).find() || !process.isAlive());
        Matcher ports = SERVING.matcher(log());
        assertThat(ports.find()).as(log()).isTrue();
        int port = Integer.parseInt(ports.group(1));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Wire.get(Integer.parseInt(ports.group(2)), "/actuator/health/readiness")
                                .head()
                                .status()
                        == 200);

        try (Wire visitor = Wire.to(port)) {
            visitor.request("GET /slow");
            try (Wire site = origin.accept()) {
                site.head();
                process.destroy();
                await().untilAsserted(() ->
                        assertThatThrownBy(() -> Wire.to(port).close()).isInstanceOf(IOException.class));
                site.ok("finished");
                assertThat(visitor.message().body()).isEqualTo("finished");
            }
        }
        process.waitFor();
        assertThat(log()).contains("Stopped.").doesNotContain("\tat ", "ERROR");
    }

    @Test
    void aDatabaseThatIsNotThereEndsWithOneSentence() throws Exception {
        serve(db.url().replace(db.name(), "absent"));
        assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(process.exitValue()).isEqualTo(1);
        assertThat(log()).hasLineCount(1).contains("absent");
    }
}
