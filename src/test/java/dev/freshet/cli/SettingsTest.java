package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.config.FreshetProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.config.ServerProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

class SettingsTest {
    @ConfigurationProperties("freshet.sample")
    record Sample(
            @DefaultValue List<Route> routes, @DefaultValue Map<String, Duration> ages) {
        record Route(String path, @DefaultValue List<String> ignoreCookies) {}
    }

    static final Schema SCHEMA =
            new Schema(List.of(FreshetProperties.class, ProxyProperties.class, ServerProperties.class, Sample.class));

    @TempDir
    Path folder;

    Settings load(byte[] yaml, Map<String, String> environment, Setting... flags) throws IOException {
        List<Setting> all = new ArrayList<>(List.of(flags));
        all.add(new Setting(
                "freshet.config", Files.write(folder.resolve("site.yaml"), yaml).toString(), "--config"));
        return new Settings(SCHEMA, all, environment);
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aFileReadsTheSameHoweverItWasSaved(Charset charset) throws IOException {
        String clean = "freshet:\n  sample:\n    routes:\n      - path: /café\n        ignore-cookies: [a, b]\n";
        for (String mark : List.of("", Character.toString(0xFEFF))) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                assertThat(load((mark + clean.replace("\n", lineEnd)).getBytes(charset), Map.of())
                                .get(Sample.class)
                                .routes())
                        .containsExactly(new Sample.Route("/café", List.of("a", "b")));
            }
        }
    }

    @Test
    void rulesAreReadWithTheirListsMapsAndUnits() throws IOException {
        Path file = Files.writeString(folder.resolve("rules.yaml"), """
                rules:
                  - path: /news/*
                    max-age: 60
                    set-headers: {Cache-Control: public}
                """);
        var settings = new Settings(Schema.FRESHET, List.of(), Map.of("FRESHET_CONFIG", file.toString()));
        var rule =
                settings.get(dev.freshet.config.RulesProperties.class).rules().get(0);
        assertThat(rule.path()).containsExactly("/news/*");
        assertThat(rule.maxAge()).isEqualTo(Duration.ofMinutes(1));
        assertThat(rule.setHeaders()).containsEntry("Cache-Control", "public");
    }

    @Test
    void aLegacyCodePageIsNotGuessed() {
        assertThatThrownBy(() -> load("data-dir: café".getBytes(StandardCharsets.ISO_8859_1), Map.of()))
                .hasMessageEndingWith("save it as UTF-8.");
    }

    @Test
    void flagsOutrankTheEnvironmentWhichOutranksTheFile() throws IOException {
        Settings settings = load(
                utf8(
                        "port: 1\nadminPort: 1\ntap_port: ${TAP}\nproxy:\nserver.trusted-proxies: [a, b]\nsample.ages.home: 1h"),
                Map.of(
                        "FRESHET",
                        "other",
                        "FRESHET_PORT",
                        "2",
                        "FRESHET_ADMIN_PORT",
                        "2",
                        "TAP",
                        "1",
                        "FRESHET_ORIGN",
                        "x"),
                new Setting("freshet.port", "3", "--port"),
                new Setting("freshet.server.trusted-proxies", "c", "--server.trusted-proxies"));
        FreshetProperties freshet = settings.get(FreshetProperties.class);
        assertThat(List.of(freshet.port(), freshet.adminPort(), freshet.tapPort()))
                .containsExactly(3, 2, 1);
        assertThat(settings.get(ServerProperties.class).trustedProxies()).containsExactly("c");
        assertThat(settings.get(Sample.class).ages()).containsEntry("home", Duration.ofHours(1));
        assertThat(settings.warnings())
                .containsExactly("FRESHET_ORIGN is not a setting; the nearest is FRESHET_ORIGIN.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            freshet:~  orgin: x                     | line 2: freshet.orgin is not a setting; the nearest is freshet.origin.
            read-timeout: 1s                        | line 1: freshet.read-timeout is not a setting; the nearest is freshet.proxy.read-timeout.
            sample.routes:~- path: a~- paht: b      | line 3: freshet.sample.routes[1].paht is not a setting; the nearest is freshet.sample.routes[1].path.
            sample.routes:~  path: a                | line 2: freshet.sample.routes.path is not a setting; the nearest is freshet.sample.routes[0].path.
            proxy: yes                              | line 1: freshet.proxy takes no value of its own; put keys under it, such as freshet.proxy.connect-timeout.
            port: eighty                            | line 1: freshet.port must be a whole number.
            consistency: strong                     | line 1: freshet.consistency must be one of bounded, strict.
            proxy.read-timeout: soon                | line 1: freshet.proxy.read-timeout must be a duration, such as 500ms, 30s or 1h.
            proxy.read-timeout: 60                  | line 1: freshet.proxy.read-timeout needs a unit, such as 60s.
            proxy:~  max-streams: 1~  max-requests: 0 | line 3: freshet.proxy.max-requests must be between 1 and 65536.
            database: ${UNSET}                      | line 1: freshet.database names an environment variable that is not set
            port: 1~port: 2                         | line 2: this is not valid YAML (found duplicate key port)
            """)
    void aMistakeNamesTheFileTheKeyAndTheRemedy(String yaml, String sentence) {
        assertThatThrownBy(() -> load(utf8(yaml.replace('~', '\n')), Map.of()))
                .isInstanceOf(SetupException.class)
                .hasMessageStartingWith(folder.resolve("site.yaml") + ", " + sentence);
    }
}
