package dev.freshet.http;

import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties;
import dev.freshet.core.Headers;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.io.ByteArrayResource;

/** Settings and messages, from text as an operator or a client would write them. */
public final class Configured {
    private Configured() {}

    public static HttpProperties http(String yaml) {
        return binder(yaml).bindOrCreate("freshet.http", HttpProperties.class);
    }

    public static Rules rules(String yaml) {
        return new Rules(
                binder(yaml).bindOrCreate("freshet", RulesProperties.class).rules(), http(yaml));
    }

    /** Reads {@code Name: value & Name: value}. */
    public static Headers headers(String lines) {
        return new Headers(Stream.of(Objects.requireNonNullElse(lines, "").split(" & ", -1))
                .filter(line -> !line.isEmpty())
                .map(line -> new Headers.Field(
                        Fields.before(line, ':'),
                        line.substring(line.indexOf(':') + 1).strip()))
                .toList());
    }

    public static Resource resource(String target) {
        return new Resource("http", "shop.test", new PageUrl(target));
    }

    static Request get(String headers) {
        return new Request("GET", headers(headers), () -> "203.0.113.7", false);
    }

    private static Binder binder(String yaml) {
        try {
            byte[] file = ("freshet:\n" + yaml.indent(2)).getBytes(StandardCharsets.UTF_8);
            return new Binder(ConfigurationPropertySources.from(
                    new YamlPropertySourceLoader().load("test", new ByteArrayResource(file))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
