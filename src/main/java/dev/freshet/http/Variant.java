package dev.freshet.http;

import com.google.common.base.Ascii;
import com.google.common.hash.Hashing;
import dev.freshet.core.Headers;
import dev.freshet.url.Resource;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which requests for a resource a stored response answers.
 *
 * @param names the headers that it varies on, in lower case
 * @param values those of them that its request had
 * @param steering its request's headers that are in the key whatever the origin says
 * @param personal whether its request had credentials. Such a copy is not tracked, so it is kept
 *     apart, where it cannot take the place of one that is.
 */
public record Variant(List<String> names, Headers values, Headers steering, boolean personal) {
    private static final Pattern AROUND_COMMA = Pattern.compile(" ?, ?");
    private static final Pattern FORWARDED_PLACE = Pattern.compile("(?i)(host|proto)=\"?([^;,\"]*)");

    /** The variant that a request asks for, among responses that vary on {@code names}. */
    public static Variant of(List<String> names, Request request, Resource resource, boolean personal) {
        List<Headers.Field> values = new ArrayList<>();
        for (String name : names) {
            String value = valueOf(name, request, personal);
            if (value != null) {
                values.add(new Headers.Field(name, value));
            }
        }
        return new Variant(names, new Headers(values), steering(request, resource), personal);
    }

    public boolean fits(Request request, Resource resource, boolean requestIsPersonal) {
        for (String name : names) {
            if (!Objects.equals(values.first(name), valueOf(name, request, requestIsPersonal))) {
                return false;
            }
        }
        return steering.equals(steering(request, resource));
    }

    /** The headers with which a stranger gets this variant from the origin. */
    public Headers requestHeaders() {
        return Fields.concat(values, Fields.keep(steering, field -> !values.has(field.name())));
    }

    /** Tells it from the resource's other variants. It is shown to operators, so credentials are hashed. */
    public String key() {
        String text = Fields.concat(values, steering).fields().stream()
                .map(field -> field.name() + ": " + field.value())
                .collect(Collectors.joining("\n"));
        return personal ? "personal " + Hashing.sha256().hashString(text, StandardCharsets.UTF_8) : text;
    }

    /** A header's value as the origin sees it. */
    private static @Nullable String valueOf(String name, Request request, boolean personal) {
        if (!personal && name.equals("accept-encoding")) {
            return request.sharedCoding();
        }
        if ((!personal && name.equals("cookie")) || !request.headers().has(name)) {
            return null;
        }
        String value = String.join(", ", request.headers().all(name));
        return name.equals("accept-language")
                ? AROUND_COMMA.matcher(Ascii.toLowerCase(value)).replaceAll(",")
                : value;
    }

    private static Headers steering(Request request, Resource resource) {
        Headers found = Headers.NONE;
        for (Headers.Field field : request.headers().fields()) {
            if (HeaderRole.of(field.name()) == HeaderRole.STEERING) {
                String name = Fields.lowerName(field);
                String news = beyondTheKey(name, field.value(), resource);
                found = news == null ? found : found.plus(name, news);
            }
        }
        return found;
    }

    /** What a header says that the scheme and host do not say already. The visitor's address is left out. */
    private static @Nullable String beyondTheKey(String name, String value, Resource resource) {
        if (name.equals("forwarded")) {
            if (isUsualForwarded(value, resource)) {
                return null;
            }
            String places = FORWARDED_PLACE
                    .matcher(value)
                    .results()
                    .filter(place -> !place.group(2)
                            .equalsIgnoreCase(
                                    place.group(1).equalsIgnoreCase("host") ? resource.host() : resource.scheme()))
                    .map(place -> place.group(1) + "=\"" + place.group(2) + "\"")
                    .collect(Collectors.joining(";"));
            return places.isEmpty() ? null : places;
        }
        boolean known = switch (name) {
            // Anything but what a browser or curl asks of a page may get JSON or XML from the same URL.
            case "accept" -> value.equals("*/*") || value.equals("text/html") || value.startsWith("text/html,");
            // Some APIs page their rows by a range of their own, and answer it with a 200.
            case "range" -> value.regionMatches(true, 0, "bytes=", 0, "bytes=".length());
            case "x-forwarded-host" -> value.equalsIgnoreCase(resource.host());
            case "x-forwarded-proto" -> value.equalsIgnoreCase(resource.scheme());
            case "x-forwarded-port" -> value.equals(portOf(resource));
            default -> false;
        };
        return known ? null : value;
    }

    /** The form that the public port gives every request, which spares each hit a regular expression. */
    private static boolean isUsualForwarded(String value, Resource resource) {
        String place = ";proto=" + resource.scheme() + ";host=\"" + resource.host() + "\"";
        return value.startsWith("for=")
                && value.endsWith(place)
                && value.lastIndexOf('=', value.length() - place.length()) == "for".length();
    }

    private static String portOf(Resource resource) {
        int colon = resource.host().lastIndexOf(':');
        if (colon > resource.host().lastIndexOf(']')) {
            return resource.host().substring(colon + 1);
        }
        return resource.scheme().equals("https") ? "443" : "80";
    }
}
