package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The syntax that many header fields share. */
public final class Fields {
    private static final Pattern TOKEN = Pattern.compile("[-!#$%&'*+.^_`|~0-9A-Za-z]+");

    private Fields() {}

    /** The members of a comma-separated field, over all of its lines. Commas in quotes do not separate. */
    public static List<String> list(Headers headers, String name) {
        List<String> members = new ArrayList<>();
        for (String line : headers.all(name)) {
            boolean quoted = false;
            int start = 0;
            for (int i = 0; i < line.length(); i++) {
                char next = line.charAt(i);
                if (next == '"') {
                    quoted = !quoted;
                } else if (quoted && next == '\\') {
                    i++;
                } else if (!quoted && next == ',') {
                    members.add(line.substring(start, i).strip());
                    start = i + 1;
                }
            }
            members.add(line.substring(start).strip());
        }
        members.removeIf(String::isEmpty);
        return members;
    }

    /** The text before the first separator, or all of it, without surrounding space. */
    public static String before(String text, char separator) {
        int at = text.indexOf(separator);
        return (at < 0 ? text : text.substring(0, at)).strip();
    }

    /** The content type in lower case and without parameters; empty if there is none. */
    public static String mediaType(Headers headers) {
        String type = headers.first("Content-Type");
        return type == null ? "" : Ascii.toLowerCase(before(type, ';'));
    }

    public static Headers with(Headers headers, String name, String value) {
        return headers.without(name).plus(name, value);
    }

    public static Headers keep(Headers headers, Predicate<Headers.Field> wanted) {
        return new Headers(headers.fields().stream().filter(wanted).toList());
    }

    public static Headers concat(Headers first, Headers second) {
        return new Headers(
                Stream.concat(first.fields().stream(), second.fields().stream()).toList());
    }

    public static String lowerName(Headers.Field field) {
        return Ascii.toLowerCase(field.name());
    }

    static boolean isToken(String text) {
        return TOKEN.matcher(text).matches();
    }

    /** Reads a whole number, saturating at {@code most}; -1 if the text is anything else. */
    public static long number(String text, long most) {
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value > (most - digit) / 10 ? most : value * 10 + digit;
        }
        return text.isEmpty() ? -1 : value;
    }
}
