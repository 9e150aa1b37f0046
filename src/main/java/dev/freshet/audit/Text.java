package dev.freshet.audit;

import dev.freshet.http.Fields;
import dev.freshet.web.MovingParts;
import dev.freshet.web.Rendering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A render as words and the marks between them, without the parts that are known to move by themselves. */
record Text(List<String> tokens, long nanos) {
    /** More than a body of the default largest size has in practice. The rest of a longer one is a single token. */
    private static final int MAX_TOKENS = 1 << 20;

    /** A word runs on through {@code + / = & ;} so that a token in Base64 or in a URL stays in one piece. */
    private static final Pattern TOKEN = Pattern.compile("[^\\s<>\"',(){}\\[\\]]++|\\s++|.", Pattern.DOTALL);

    static Text of(Rendering render, List<Pattern> ignored) {
        String text = head(render) + MovingParts.decoded(render.body());
        for (Pattern pattern : ignored) {
            text = pattern.matcher(text).replaceAll(match -> match.group().isEmpty() ? "" : MovingParts.MASK);
        }
        boolean html = Fields.mediaType(render.headers()).contains("html");
        return new Text(split(MovingParts.masked(text, html)), render.nanos());
    }

    /** Whether two renders are the same to the byte, in all that is compared. */
    static boolean identical(Rendering one, Rendering other) {
        return head(one).equals(head(other)) && Arrays.equals(one.body(), other.body());
    }

    int size() {
        return tokens.size();
    }

    String get(int index) {
        return tokens.get(index);
    }

    String join(int from, int to) {
        return String.join("", tokens.subList(Math.max(0, from), Math.min(size(), to)));
    }

    private static String head(Rendering render) {
        String location = render.headers().first("Location");
        return render.status() + " " + Fields.mediaType(render.headers()) + (location == null ? "" : " " + location)
                + "\n";
    }

    private static List<String> split(String text) {
        List<String> tokens = new ArrayList<>();
        Map<String, String> shared = new HashMap<>();
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            if (tokens.size() == MAX_TOKENS) {
                tokens.add(text.substring(token.start()));
                break;
            }
            tokens.add(shared.computeIfAbsent(token.group(), first -> first));
        }
        return tokens;
    }
}
