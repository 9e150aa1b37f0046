package dev.freshet.sites;

import dev.freshet.testing.Visitor;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.web.util.HtmlUtils;

/** A visitor who keeps cookies and fills in forms. */
final class Person {
    private static final Pattern INPUT = Pattern.compile("<input [^>]*>");
    private static final Pattern ATTRIBUTE = Pattern.compile("([\\w-]+)=([\"'])(.*?)\\2");

    private final Visitor visitor;
    private final Map<String, String> cookies = new LinkedHashMap<>();

    Person(Visitor visitor) {
        this.visitor = visitor;
    }

    Visitor.Reply get(String target) {
        return remember(visitor.get(target, headers()));
    }

    /** Sends the hidden fields of the page's form that holds {@code mark}, and the given names and values. */
    Visitor.Reply submit(Visitor.Reply page, String mark, String action, String... fields) {
        String html = page.shows(mark).body();
        int at = html.indexOf(mark);
        String form = html.substring(html.lastIndexOf("<form", at), html.indexOf("</form>", at));
        Map<String, String> values = new LinkedHashMap<>();
        INPUT.matcher(form).results().forEach(input -> {
            Map<String, String> attributes = new HashMap<>();
            ATTRIBUTE
                    .matcher(input.group())
                    .results()
                    .forEach(each -> attributes.put(each.group(1), HtmlUtils.htmlUnescape(each.group(3))));
            if ("hidden".equals(attributes.get("type"))) {
                values.put(attributes.get("name"), attributes.getOrDefault("value", ""));
            }
        });
        for (int i = 0; i < fields.length; i += 2) {
            values.put(fields[i], fields[i + 1]);
        }
        String body = values.entrySet().stream()
                .map(field -> encode(field.getKey()) + "=" + encode(field.getValue()))
                .collect(Collectors.joining("&"));
        return remember(visitor.post(action, body, headers("Content-Type", "application/x-www-form-urlencoded")));
    }

    /** Closes the browser, which forgets the cookies of a session. */
    void keepOnly(Predicate<String> names) {
        cookies.keySet().removeIf(names.negate());
    }

    private Visitor.Reply remember(Visitor.Reply reply) {
        for (String line : reply.response().headers().allValues("Set-Cookie")) {
            String[] pair = line.split(";", 2)[0].split("=", 2);
            if (pair[1].isEmpty() || line.toLowerCase(Locale.ROOT).contains("max-age=0")) {
                cookies.remove(pair[0]);
            } else {
                cookies.put(pair[0], pair[1]);
            }
        }
        return reply;
    }

    private String[] headers(String... others) {
        String line = cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
        return Stream.concat(Stream.of(others), line.isEmpty() ? Stream.empty() : Stream.of("Cookie", line))
                .toArray(String[]::new);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }
}
