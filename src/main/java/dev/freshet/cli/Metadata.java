package dev.freshet.cli;

import dev.freshet.config.FreshetProperties;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The descriptions and defaults that the compiler took from the settings' Javadoc. */
final class Metadata {
    private final Map<String, JsonNode> properties = new HashMap<>();

    Metadata() {
        try {
            var files = Metadata.class.getClassLoader().getResources("META-INF/spring-configuration-metadata.json");
            for (URL file : Collections.list(files)) {
                try (InputStream in = file.openStream()) {
                    String json = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                    if (json.contains(FreshetProperties.class.getName())) {
                        JsonMapper.shared()
                                .readTree(json)
                                .path("properties")
                                .forEach(property ->
                                        properties.put(property.path("name").asString(), property));
                        return;
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Empty for a key inside a list, which the metadata does not cover. */
    String description(String name) {
        JsonNode property = properties.get(name);
        return property == null ? "" : property.path("description").asString("");
    }

    /** Empty when there is none. */
    String defaultValue(String name) {
        JsonNode property = properties.get(name);
        if (property == null) {
            return "";
        }
        JsonNode value = property.path("defaultValue");
        return value.isArray()
                ? value.valueStream().map(JsonNode::asString).collect(Collectors.joining(", "))
                : value.asString("");
    }
}
