package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeCommandTest {
    @ParameterizedTest
    @CsvSource({
        "edge, --upstream",
        "edge --upstream http://127.0.0.1:1 --origin http://127.0.0.1:2, leave out --origin",
        "edge --upstream http://127.0.0.1:1 --consistency strict, cannot be strict",
        "edge --upstream http://127.0.0.1:1 --geo.listen carousel, add --area",
        "edge --edge.secret hunter2, freshet.edge.secret must be 16",
        "edge --prefetch.policy avp-p, freshet.prefetch.battery"
    })
    void aMistakeIsNamedAndASecretIsNot(String line, String advice) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text, true);

        assertThat(new Main(Map.of(), out, out, logs -> {}).run(line.split(" ", -1)))
                .isNotZero();

        assertThat(text.toString()).contains(advice).doesNotContain("hunter2");
    }
}
