package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    record Outcome(int code, String out, String err) {}

    static Outcome freshet(String... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        int code = new Main(Map.of(), new PrintWriter(out), new PrintWriter(err), levels -> {}).run(arguments);
        return new Outcome(code, out.toString(), err.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            srve                              | 2 | There is no command srve; the nearest is serve.
            serve --orign http://a            | 2 | There is no flag --orign; the nearest is --origin.
            serve -port 1                     | 2 | There is no flag -port; the nearest is --port.
            serve --proxy.read-timout=1s      | 2 | There is no flag --proxy.read-timout; the nearest is --proxy.read-timeout.
            serve postgresql://u:secret@h/db  | 2 | A value has no flag before it; see freshet serve --help.
            serve --port                      | 2 | Missing required parameter for option '--port' (N); see --help.
            serve --port x                    | 1 | --port: freshet.port must be a whole number.
            serve --log-level loud            | 1 | --log-level: freshet.log.level must be one of debug, info, warn, error, off.
            serve --freshet.server.max-threads=1 | 1 | --freshet.server.max-threads: freshet.server.max-threads must be between 16 and 65536.
            serve --config missing.yaml       | 1 | There is no file missing.yaml; give --config the path of a YAML file.
            serve                             | 1 | This command needs --origin, such as --origin http://127.0.0.1:3000.
            """)
    void aMistakeEndsWithOneSentence(String arguments, int code, String sentence) {
        assertThat(freshet(arguments.split(" "))).isEqualTo(new Outcome(code, "", sentence + System.lineSeparator()));
    }

    @Test
    void everyCommandHasHelp() {
        for (Class<?> type : Classes.beside(Main.class, "Command")) {
            String name = type.getAnnotation(picocli.CommandLine.Command.class).name();
            assertThat(freshet("--help").out()).contains("  " + name + " ");
            assertThat(freshet(name, "--help").out()).startsWith("Usage: freshet " + name);
        }
        assertThat(freshet("help", "serve").out()).contains("--port N", "Where visitors connect. Default: 8080.");
    }
}
