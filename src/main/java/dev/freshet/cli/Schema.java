package dev.freshet.cli;

import com.google.common.base.CaseFormat;
import dev.freshet.config.FreshetProperties;
import dev.freshet.core.Spelling;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Every key that can be set, read from the records in {@code dev.freshet.config}. In a key, {@code []}
 * stands for a place in a list and {@code *} for a name in a map.
 */
final class Schema {
    static final String PREFIX = "freshet.";
    static final Schema FRESHET = new Schema(Classes.beside(FreshetProperties.class, "").stream()
            .filter(type -> type.isAnnotationPresent(ConfigurationProperties.class))
            .toList());

    private static final String PLACE = "(?:\\[\\d{1,4}]|\\.\\d{1,4})";

    /**
     * @param name such as {@code freshet.rules[].path}
     * @param owner the record that declares it
     */
    record Key(String name, ResolvableType type, Class<?> owner, RecordComponent component) {
        boolean isList() {
            return Schema.isList(type);
        }

        boolean hasDefaultUnit() {
            return Objects.requireNonNull(ReflectionUtils.findField(owner, component.getName()))
                    .isAnnotationPresent(DurationUnit.class);
        }

        /** The part that is replaced as a whole when a higher source sets it. */
        String root() {
            int list = name.indexOf("[]");
            return list < 0 ? name : name.substring(0, list);
        }
    }

    private final List<Class<?>> sections;
    private final Map<Key, Pattern> keys = new LinkedHashMap<>();

    Schema(List<Class<?>> sections) {
        this.sections = sections;
        sections.forEach(section -> addRecord(prefix(section), section));
    }

    static String prefix(Class<?> section) {
        ConfigurationProperties annotation = section.getAnnotation(ConfigurationProperties.class);
        return annotation.value().isEmpty() ? annotation.prefix() : annotation.value();
    }

    List<Class<?>> sections() {
        return sections;
    }

    Collection<Key> keys() {
        return keys.keySet();
    }

    /** The key that a name sets, however Spring lets it be spelled: {@code admin-port}, {@code adminPort}, {@code admin_port}. */
    @Nullable
    Key find(String name) {
        String relaxed = relaxed(name);
        for (var key : keys.entrySet()) {
            if (key.getValue().matcher(relaxed).matches()) {
                return key.getKey();
            }
        }
        return null;
    }

    /** The first key inside the section, list or map with this name. */
    @Nullable
    Key firstInside(String name) {
        String relaxed = relaxed(name).replaceAll(PLACE, "[]");
        return keys().stream()
                .filter(key -> relaxed(key.name()).startsWith(relaxed + ".")
                        || relaxed(key.name()).startsWith(relaxed + "["))
                .findFirst()
                .orElse(null);
    }

    /** The full name that a flag sets: {@code --proxy.read-timeout} and {@code --proxy-read-timeout} are the same. */
    @Nullable
    String nameOfFlag(String flag) {
        String typed = flag.substring("--".length());
        String name = typed.startsWith(PREFIX) ? typed : PREFIX + typed;
        if (find(name) != null) {
            return name;
        }
        return keys().stream()
                .map(Key::name)
                .filter(known -> known.replace('.', '-').equals(name.replace('.', '-')))
                .findFirst()
                .orElse(null);
    }

    /** The known key nearest to a name, keeping the name's places in lists. */
    String nearest(String name) {
        String nearest = Spelling.nearest(
                name.replaceAll(PLACE, "[]"), keys().stream().map(Key::name).toList());
        Matcher places = Pattern.compile("\\[\\d+]").matcher(name);
        while (nearest.contains("[]")) {
            nearest = nearest.replaceFirst("\\[]", places.find() ? places.group() : "[0]");
        }
        return nearest;
    }

    private void addRecord(String prefix, Class<?> record) {
        for (RecordComponent component : record.getRecordComponents()) {
            String name = prefix + "." + CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_HYPHEN, component.getName());
            add(new Key(name, ResolvableType.forType(component.getGenericType()), record, component));
        }
    }

    private void add(Key key) {
        Class<?> type = key.type().toClass();
        Class<?> element = key.type().asCollection().getGeneric().toClass();
        if (isSection(type)) {
            addRecord(key.name(), type);
        } else if (key.isList() && isSection(element)) {
            addRecord(key.name() + "[]", element);
        } else if (Map.class.isAssignableFrom(type)) {
            add(new Key(key.name() + ".*", key.type().asMap().getGeneric(1), key.owner(), key.component()));
        } else {
            String pattern = relaxed(key.name())
                    .replace(".*", "*")
                    .replace(".", "\\.")
                    .replace("[]", PLACE)
                    .replace("*", "[.\\[].+");
            keys.put(key, Pattern.compile(pattern + (key.isList() ? PLACE + "?" : "")));
        }
    }

    private static boolean isSection(Class<?> type) {
        return type.isRecord();
    }

    private static boolean isList(ResolvableType type) {
        return Collection.class.isAssignableFrom(type.toClass());
    }

    private static String relaxed(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }
}
