package dev.freshet.capture.session;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes an array of one dimension as PostgreSQL reads it. */
public final class ArrayLiteral {
    private ArrayLiteral() {}

    public static String of(List<@Nullable String> elements) {
        return elements.stream()
                .map(element -> element == null
                        ? "NULL"
                        : '"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(",", "{", "}"));
    }
}
