package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which of a response's headers are kept with it. */
public final class StoredHeaders {
    public static final String STAMP = "Freshet-Stamp";
    public static final String EURL = "Freshet-EURL";

    /** They describe one connection, or are worked out anew for each answer. */
    private static final Set<String> NOT_KEPT = Set.of(
            "connection",
            "keep-alive",
            "proxy-connection",
            "te",
            "trailer",
            "transfer-encoding",
            "upgrade",
            "proxy-authenticate",
            "proxy-authentication-info",
            "proxy-authorization",
            "content-length",
            "age",
            "freshet-stamp");
    /** They belong to the request that caused the render. */
    private static final Set<String> ONE_OFF = Set.of(
            "set-cookie",
            "set-cookie2",
            "authentication-info",
            "x-request-id",
            "traceparent",
            "tracestate",
            "traceresponse");

    private static final Pattern DATA = Pattern.compile("(application|text)/(.*\\+)?(json|xml)");

    private StoredHeaders() {}

    public static boolean isFreshets(String name) {
        return Ascii.toLowerCase(name).startsWith("freshet-");
    }

    public static Headers kept(Headers response, String requestId) {
        List<String> ofConnection = lowerList(response, "Connection");
        return Fields.keep(
                response,
                field -> !NOT_KEPT.contains(Fields.lowerName(field))
                        && !ofConnection.contains(Fields.lowerName(field))
                        && !isOneOff(field, requestId));
    }

    /** The headers that only the visitor who caused the render gets. */
    public static Headers oneOff(Headers response, String requestId) {
        return Fields.keep(response, field -> isOneOff(field, requestId));
    }

    /** A response that names in {@code Vary} all that it is known to differ by. */
    public static Headers varying(Headers response, List<String> more) {
        List<String> names = Fields.list(response, "Vary");
        int own = names.size();
        String allowed = response.first("Access-Control-Allow-Origin");
        Stream.of(
                        more.stream(),
                        allowed == null || allowed.equals("*") ? Stream.<String>empty() : Stream.of("Origin"),
                        // A script that takes anything got data, where a browser might have got a page.
                        DATA.matcher(Fields.mediaType(response)).matches()
                                ? Stream.of("Accept")
                                : Stream.<String>empty())
                .flatMap(some -> some)
                .forEach(name -> {
                    if (names.stream().noneMatch(name::equalsIgnoreCase)) {
                        names.add(name);
                    }
                });
        return names.size() == own ? response : Fields.with(response, "Vary", String.join(", ", names));
    }

    /** The headers that select a variant. The coding is among them only if the body is kept in the origin's own. */
    public static List<String> selecting(Headers stored) {
        boolean coded = stored.has("Content-Encoding");
        return Stream.concat(lowerList(stored, "Vary").stream(), Stream.of("accept-encoding"))
                .filter(name -> coded || !name.equals("accept-encoding"))
                .distinct()
                .sorted()
                .toList();
    }

    private static boolean isOneOff(Headers.Field field, String requestId) {
        String name = Fields.lowerName(field);
        // A policy that happens to hold the id, as a nonce, must stay with its page.
        return ONE_OFF.contains(name) || (field.value().contains(requestId) && name.matches(".*(-id|trace.*|timing)"));
    }

    private static List<String> lowerList(Headers headers, String name) {
        return Fields.list(headers, name).stream().map(Ascii::toLowerCase).toList();
    }
}
