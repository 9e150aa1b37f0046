package dev.freshet.cli;

import dev.freshet.core.SetupException;
import dev.freshet.core.Spelling;
import dev.freshet.server.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.PropertyPlaceholderHelper;

/** The checked settings of one command. Flags outrank environment variables, which outrank the file. */
final class Settings {
    private final Schema schema;
    private final SystemEnvironmentPropertySource environment;
    private final Map<String, Setting> given = new LinkedHashMap<>();

    /** @throws SetupException naming the place, the key and the remedy, for an unknown key or a bad value */
    Settings(Schema schema, List<Setting> flags, Map<String, String> variables) {
        this.schema = schema;
        this.environment = Node.environmentSource(variables);
        flags.forEach(flag -> given.put(flag.name(), flag));
        String file = binder().bind("freshet.config", String.class).orElse(null);
        if (file != null) {
            addFile(Path.of(file));
        }
        given.values().forEach(this::requireUnit);
        schema.sections().forEach(this::get);
    }

    /** A sentence for each FRESHET_ variable that sets nothing. It is no error, since others set variables too. */
    List<String> warnings() {
        List<String> known =
                schema.keys().stream().map(key -> key.root().replace(".*", "")).toList();
        return Arrays.stream(environment.getPropertyNames())
                .filter(variable -> variable.startsWith("FRESHET_") && !variable.startsWith("FRESHET_SERVICE_"))
                .filter(variable ->
                        known.stream().noneMatch(key -> letters(variable).startsWith(letters(key))))
                .sorted()
                .map(variable -> variable + " is not a setting; the nearest is "
                        + Spelling.nearest(
                                        variable.replace('_', '-'),
                                        known.stream()
                                                .map(key -> key.replace('.', '-'))
                                                .toList())
                                .replace('-', '_')
                                .toUpperCase(Locale.ROOT)
                        + ".")
                .toList();
    }

    private static String letters(String name) {
        return name.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
    }

    /** Spring would read a bare 60 as milliseconds, which nobody means. */
    private void requireUnit(Setting setting) {
        Schema.Key key = Objects.requireNonNull(schema.find(setting.name()));
        if (key.type().toClass() == Duration.class
                && !key.hasDefaultUnit()
                && setting.value().strip().matches("0*[1-9]\\d*")) {
            throw new SetupException(
                    setting + " needs a unit, such as " + setting.value().strip() + "s.");
        }
    }

    /** One section, such as {@code FreshetProperties}, with its defaults filled in. */
    <T> T get(Class<T> section) {
        try {
            return binder().bindOrCreate(Schema.prefix(section), section);
        } catch (BindException e) {
            throw BadValue.explain(e, given.values());
        }
    }

    /** What flags and the file set, by full name, for {@code Node.start}. A node reads the environment itself. */
    Map<String, Object> properties() {
        Map<String, Object> properties = new LinkedHashMap<>();
        given.forEach((name, setting) -> properties.put(name, setting.value()));
        return properties;
    }

    /** Whether the operator set a key, such as {@code freshet.port}, in any of the three ways. */
    boolean has(String name) {
        return sets(ConfigurationPropertySources.from(sources()), name);
    }

    private void addFile(Path file) {
        List<Setting> applying = new ArrayList<>();
        for (Setting setting : ConfigFile.read(file)) {
            Schema.Key key = schema.find(setting.name());
            if (key == null) {
                requireEmptySection(setting);
            } else if (!has(key.root().replace(".*", "")) || key.name().endsWith("*")) {
                applying.add(resolved(setting));
            }
        }
        Map<String, Setting> flags = new LinkedHashMap<>(given);
        applying.forEach(setting -> given.put(setting.name(), setting));
        given.putAll(flags);
    }

    private void requireEmptySection(Setting setting) {
        Schema.Key inside = schema.firstInside(setting.name());
        if (inside == null) {
            throw new SetupException(
                    setting + " is not a setting; the nearest is " + schema.nearest(setting.name()) + ".");
        }
        if (!setting.value().isEmpty()) {
            throw new SetupException(setting + " takes no value of its own; put keys under it, such as "
                    + inside.name().replace("[]", "[0]") + ".");
        }
    }

    /** Otherwise a missing variable would leave its own name in a password or a URL. */
    private Setting resolved(Setting setting) {
        try {
            new PropertyPlaceholderHelper("${", "}", ":", '\\', false)
                    .replacePlaceholders(setting.value(), name -> (String) environment.getProperty(name));
            return setting;
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    setting
                            + " names an environment variable that is not set; set it, or give a default as in ${NAME:default}.",
                    e);
        }
    }

    private static boolean sets(Iterable<ConfigurationPropertySource> sources, String key) {
        var name = ConfigurationPropertyName.of(key);
        for (ConfigurationPropertySource source : sources) {
            if (source.getConfigurationProperty(name) != null
                    || source.containsDescendantOf(name) == ConfigurationPropertyState.PRESENT) {
                return true;
            }
        }
        return false;
    }

    private MutablePropertySources sources() {
        var sources = new MutablePropertySources();
        sources.addLast(new MapPropertySource("given", properties()));
        sources.addLast(environment);
        return sources;
    }

    private Binder binder() {
        MutablePropertySources sources = sources();
        return new Binder(ConfigurationPropertySources.from(sources), new PropertySourcesPlaceholdersResolver(sources));
    }
}
