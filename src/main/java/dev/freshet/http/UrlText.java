package dev.freshet.http;

import com.google.common.base.Splitter;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a URL as an origin probably will. Nothing here fails: a stray {@code %} stays as it is. */
public final class UrlText {
    private UrlText() {}

    /** The decoded parameters of a raw query, in order. */
    public static List<Map.Entry<String, String>> parameters(@Nullable String query) {
        return query == null
                ? List.of()
                : Splitter.on('&')
                        .omitEmptyStrings()
                        .splitToStream(query)
                        .map(UrlText::parameter)
                        .toList();
    }

    static Map.Entry<String, String> parameter(String pair) {
        String spaced = pair.replace('+', ' ');
        int equals = spaced.indexOf('=');
        return equals < 0
                ? Map.entry(decode(spaced), "")
                : Map.entry(decode(spaced.substring(0, equals)), decode(spaced.substring(equals + 1)));
    }

    static String decode(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] raw = text.getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream(raw.length);
        int i = 0;
        while (i < raw.length) {
            if (raw[i] == '%'
                    && i + 2 < raw.length
                    && HexFormat.isHexDigit(raw[i + 1])
                    && HexFormat.isHexDigit(raw[i + 2])) {
                out.write(HexFormat.fromHexDigit(raw[i + 1]) * 16 + HexFormat.fromHexDigit(raw[i + 2]));
                i += 3;
            } else {
                out.write(raw[i++]);
            }
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    /** A path without empty and dot segments, path parameters or a closing slash. */
    static String tidy(String path) {
        Deque<String> kept = new ArrayDeque<>();
        for (String segment : Splitter.on('/').split(path.replace('\\', '/'))) {
            String name = Fields.before(segment, ';');
            if (name.equals("..")) {
                kept.pollLast();
            } else if (!name.isEmpty() && !name.equals(".")) {
                kept.add(name);
            }
        }
        return "/" + String.join("/", kept);
    }
}
