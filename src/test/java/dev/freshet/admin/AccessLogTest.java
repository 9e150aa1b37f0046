package dev.freshet.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.config.AdminProperties;
import dev.freshet.core.SetupException;
import dev.freshet.http.HttpReason;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.unit.DataSize;

class AccessLogTest {
    @TempDir
    Path folder;

    AccessLog open(Path file) {
        return new AccessLog(
                file, new AdminProperties(null, List.of(), false, file, DataSize.ofKilobytes(1)), Clock.systemUTC());
    }

    @Test
    void aFullFileIsSetAsideAndAQueryIsLeftOut() throws IOException {
        Path file = Files.writeString(folder.resolve("access.log"), "x".repeat(1_024));
        var page = new Resource("http", "shop", new PageUrl("/a\"\n?token=secret"));

        try (AccessLog log = open(file)) {
            log.on(new Outcome.NotCached(page, 200, Duration.ZERO, true, HttpReason.COOKIE, "session"));
        }

        assertThat(folder.resolve("access.log.1")).hasSize(1_024);
        assertThat(file)
                .content()
                .hasLineCount(1)
                .contains("\"path\":\"/a\\\"\\n\"")
                .doesNotContain("secret");
    }

    @Test
    void aFileThatCannotBeWrittenIsNamed() {
        assertThatThrownBy(() -> open(folder.resolve("missing/access.log")))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("freshet.admin.access-log");
    }
}
