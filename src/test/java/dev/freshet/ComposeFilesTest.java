package dev.freshet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.json.JsonMapper;

/** What can be known of the compose files without a Docker engine. */
class ComposeFilesTest {
    @Test
    void eachPortIsPublishedOnce() throws IOException {
        assertThat(found("(\\d+):\\d+\"")).contains("8080").doesNotHaveDuplicates();
    }

    @Test
    void theManualSetsEveryRequiredVariable() throws IOException {
        String manual = Files.readString(Path.of("docs/commands.md"));

        assertThat(found("\\$\\{(\\w+):\\?"))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(manual).containsPattern("export.* " + name + "="));
    }

    @Test
    void eachOpenAdminPortHasAToken() throws IOException {
        Object file = new Yaml().load(Files.readString(Path.of("docker/compose.yaml")));

        assertThat(JsonMapper.shared().valueToTree(file).path("services").values())
                .filteredOn(service -> service.path("command").toString().contains("admin-address"))
                .hasSize(2)
                .allMatch(service -> service.path("environment").has("FRESHET_ADMIN_TOKEN"));
    }

    private static Stream<String> found(String pattern) throws IOException {
        String both = Files.readString(Path.of("docker/compose.yaml"))
                + Files.readString(Path.of("docker/compose.kafka.yaml"));
        return Pattern.compile(pattern).matcher(both).results().map(match -> match.group(1));
    }
}
