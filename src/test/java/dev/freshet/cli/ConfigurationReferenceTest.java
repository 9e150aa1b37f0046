package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** Keeps docs/configuration.md true. With {@code -Dupdate} it rewrites the page's tables. */
class ConfigurationReferenceTest {
    static final Path PAGE = Path.of("docs/configuration.md");
    static final String MARKER =
            "<!-- All below is generated: mvn test -Dtest=ConfigurationReferenceTest -Dupdate -->\n";

    final Metadata metadata = new Metadata();

    @Test
    void thePageListsEverySetting() throws Exception {
        String page = Files.readString(PAGE).replace("\r", "");
        String current = page.substring(0, page.indexOf(MARKER)) + MARKER + tables();
        if (System.getProperty("update") != null) {
            Files.writeString(PAGE, current);
        } else {
            assertThat(page)
                    .as("run: mvn test -Dtest=ConfigurationReferenceTest -Dupdate")
                    .isEqualTo(current);
        }
    }

    @Test
    void everySettingIsDescribed() throws IOException {
        for (Schema.Key key : Schema.FRESHET.keys()) {
            assertThat(description(key)).as("the @param of " + key.name()).isNotBlank();
        }
    }

    String tables() throws Exception {
        Map<String, StringBuilder> sections = new TreeMap<>();
        for (Schema.Key key : Schema.FRESHET.keys()) {
            String name = key.name().substring(Schema.PREFIX.length());
            String section = name.contains(".") ? Schema.PREFIX + name.split("[.\\[]", 2)[0] : "freshet";
            String standard = defaultValue(key);
            sections.computeIfAbsent(
                            section,
                            title -> new StringBuilder(
                                    "\n## `" + title + "`\n\n| Key | Type | Default | Meaning |\n|---|---|---|---|\n"))
                    .append("| `%s` | %s | %s | %s |\n"
                            .formatted(
                                    name,
                                    type(key),
                                    standard.isEmpty() ? "" : "`" + standard + "`",
                                    markdown(description(key))));
        }
        return String.join("", sections.values());
    }

    /** The metadata stops at a list, so what is inside one is read from the source. */
    String description(Schema.Key key) throws IOException {
        String described = metadata.description(key.name());
        if (!described.isEmpty()) {
            return described;
        }
        String source = Files.readString(
                Path.of("src/main/java", key.owner().getNestHost().getName().replace('.', '/') + ".java"));
        int declaration = source.indexOf("record " + key.owner().getSimpleName() + "(");
        String javadoc = source.substring(Math.max(0, source.lastIndexOf("/**", declaration)), declaration);
        Matcher param = Pattern.compile("@param " + key.component().getName() + "\\s(.*?)(@param|\\*/)", Pattern.DOTALL)
                .matcher(javadoc);
        return param.find()
                ? param.group(1).replaceAll("\\s*\\n\\s*\\*?\\s*", " ").strip()
                : "";
    }

    String defaultValue(Schema.Key key) throws NoSuchMethodException {
        if (!metadata.defaultValue(key.name()).isEmpty()) {
            return metadata.defaultValue(key.name());
        }
        List<RecordComponent> components = List.of(key.owner().getRecordComponents());
        DefaultValue declared = key.owner()
                .getDeclaredConstructor(
                        components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
                .getParameters()[
                components.stream()
                        .map(RecordComponent::getName)
                        .toList()
                        .indexOf(key.component().getName())]
                .getAnnotation(DefaultValue.class);
        return declared == null ? "" : String.join(", ", declared.value());
    }

    static String type(Schema.Key key) {
        Class<?> type = key.isList()
                ? key.type().asCollection().getGeneric().toClass()
                : key.type().toClass();
        String name = type.isEnum()
                ? BadValue.kind(type)
                : switch (type.getSimpleName()) {
                    case "int", "Integer", "long", "Long", "double", "Double" -> "number";
                    case "String" -> "text";
                    case "DataSize" -> "size";
                    case "URI" -> "URL";
                    default -> type.getSimpleName().toLowerCase(Locale.ROOT);
                };
        return key.isList() ? "list of " + name : name;
    }

    static String markdown(String javadoc) {
        return javadoc.replaceAll("\\{@(?:code|link) ([^}]*)}", "`$1`").replace("|", "\\|");
    }
}
