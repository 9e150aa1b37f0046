package dev.freshet.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** HTTP header fields in their order, with repeats. Names compare without regard to case. */
public record Headers(List<Field> fields) {
    public static final Headers NONE = new Headers(List.of());

    public record Field(String name, String value) {}

    public Headers {
        fields = List.copyOf(fields);
    }

    public @Nullable String first(String name) {
        // By index: a hit asks a dozen times, and these lists' iterators are not free.
        for (int i = 0, size = fields.size(); i < size; i++) {
            Field field = fields.get(i);
            if (field.name().length() == name.length() && field.name().equalsIgnoreCase(name)) {
                return field.value();
            }
        }
        return null;
    }

    public List<String> all(String name) {
        return fields.stream()
                .filter(field -> field.name().equalsIgnoreCase(name))
                .map(Field::value)
                .toList();
    }

    public boolean has(String name) {
        return first(name) != null;
    }

    public Headers plus(String name, String value) {
        List<Field> more = new ArrayList<>(fields);
        more.add(new Field(name, value));
        return new Headers(more);
    }

    public Headers without(String name) {
        return new Headers(fields.stream()
                .filter(field -> !field.name().equalsIgnoreCase(name))
                .toList());
    }
}
