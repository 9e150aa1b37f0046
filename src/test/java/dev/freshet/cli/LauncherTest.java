package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs a copy of the launcher with a scripted {@code java} and {@code mvn}, which note what they were asked. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    Path root;

    @BeforeEach
    void checkOut() throws IOException {
        root = Files.createDirectories(folder.resolve("a clone"));
        Files.createDirectories(root.resolve("src/main"));
        Files.createFile(root.resolve("pom.xml"));
        Files.copy(Path.of("freshet"), root.resolve("freshet"), StandardCopyOption.COPY_ATTRIBUTES);
        tool("mvn", "echo built >> builds; touch target/freshet-server.jar");
        java("17.0.9");
    }

    void java(String version) throws IOException {
        tool("java", """
                case $1 in
                  -version) echo 'openjdk version "%s"' >&2 ;;
                  -Djarmode=tools) cp "$3" "$6" ;;
                  *) while [ "$1" != -jar ]; do [ $# -gt 0 ] || exit 1; shift; done; shift 2; printf '[%%s]' "$PWD" "$@" ;;
                esac""".formatted(version));
    }

    void tool(String name, String script) throws IOException {
        Path file = Files.createDirectories(folder.resolve("bin")).resolve(name);
        assertThat(Files.writeString(file, "#!/bin/sh\n" + script + "\n")
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    Process launch() throws IOException {
        var builder =
                new ProcessBuilder(root.resolve("freshet").toString(), "explain", "a b").directory(folder.toFile());
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().remove("JAVA_OPTS");
        builder.environment().merge("PATH", folder.resolve("bin").toString(), (old, bin) -> bin + ":" + old);
        return builder.redirectErrorStream(true).start();
    }

    static String output(Process process, int code) throws Exception {
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(code);
        return output;
    }

    @Test
    void launchersThatStartTogetherBuildOnceAndAgainOnlyAfterAnEdit() throws Exception {
        for (Process launcher : List.of(launch(), launch(), launch())) {
            assertThat(output(launcher, 0)).endsWith("[" + folder.toRealPath() + "][explain][a b]");
        }
        assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(1);

        Files.setLastModifiedTime(root.resolve("target/freshet-server.jar"), FileTime.fromMillis(0));
        output(launch(), 0);
        assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"simulate, -Xmx1g, true", "simulate, -XX:+UseSerialGC, false", "serve, -Xmx1g, false"})
    void onlyTheSimulatorGetsTheParallelCollectorAndNotBesideAnother(String command, String options, boolean gets)
            throws Exception {
        output(launch(), 0);
        tool("java", "echo 'openjdk version \"17\"' \"$@\"");
        var builder = new ProcessBuilder(root.resolve("freshet").toString(), command);
        builder.environment().keySet().retainAll(List.of("PATH"));
        builder.environment().putAll(Map.of("JAVA_HOME", folder.toString(), "JAVA_OPTS", options));

        String line = output(builder.start(), 0);

        assertThat(line).contains(options);
        assertThat(line.contains("UseParallelGC")).isEqualTo(gets);
    }

    @Test
    void theLockOfAKilledLauncherIsBroken() throws Exception {
        Process gone = new ProcessBuilder("true").start();
        gone.waitFor();
        Files.createSymbolicLink(
                Files.createDirectories(root.resolve("target")).resolve("launcher.lock"), Path.of("" + gone.pid()));
        assertThat(output(launch(), 0)).endsWith("[a b]");
    }

    @Test
    void anOldJavaOrAFailedBuildIsNamed() throws Exception {
        tool("mvn", "exit 1");
        assertThat(output(launch(), 1)).contains("The build failed; ", "build.log says why.");
        java("1.8.0_402");
        assertThat(output(launch(), 1)).startsWith("Freshet needs Java 17 or later");
    }
}
