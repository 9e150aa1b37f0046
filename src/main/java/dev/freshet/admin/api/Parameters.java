package dev.freshet.admin.api;

import com.google.common.primitives.Longs;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call's query parameters, or the members of its JSON body. An empty one counts as absent. */
public record Parameters(Map<String, String> values) {
    public @Nullable String text(String name) {
        String value = values.get(name);
        return value == null || value.isBlank() ? null : value.strip();
    }

    public String required(String name) {
        String value = text(name);
        if (value == null) {
            throw ApiException.badRequest("This call needs " + name + ".");
        }
        return value;
    }

    public long number(String name, long otherwise, long least, long most) {
        String text = text(name);
        if (text == null) {
            return otherwise;
        }
        Long number = Longs.tryParse(text);
        if (number == null || number < least || number > most) {
            throw ApiException.badRequest(name + " must be a whole number from " + least + " to " + most + ".");
        }
        return number;
    }
}
