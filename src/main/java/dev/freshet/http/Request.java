package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * What the policy needs to know of a request.
 *
 * @param address the visitor's; asked for only if a rule names networks
 * @param signedIn whether the container knows a principal, a session or a client certificate
 */
public record Request(String method, Headers headers, Supplier<String> address, boolean signedIn) {
    private static final Pattern REFUSED = Pattern.compile(".*;\\s*q=0(\\.0*)?");

    public boolean isHead() {
        return method.equals("HEAD");
    }

    public boolean isRead() {
        return method.equals("GET") || isHead();
    }

    /** Whether it may write. A method that is not known may. */
    public boolean isUnsafe() {
        return !isRead() && !method.equals("OPTIONS") && !method.equals("TRACE");
    }

    public boolean hasBody() {
        String length = headers.first("Content-Length");
        return (length != null && !length.equals("0")) || headers.has("Transfer-Encoding");
    }

    public boolean acceptsEventStream() {
        String accept = headers.first("Accept");
        return accept != null && accept.contains("text/event-stream");
    }

    public boolean acceptsGzip() {
        String accepted = headers.first("Accept-Encoding");
        if (accepted == null) {
            return false;
        }
        if (accepted.equals("gzip") || accepted.startsWith("gzip,")) {
            return true; // what every browser sends
        }
        boolean byWildcard = false;
        for (String coding : Fields.list(headers, "Accept-Encoding")) {
            String lower = Ascii.toLowerCase(coding);
            String name = Fields.before(lower, ';');
            if (name.equals("gzip")) {
                return !REFUSED.matcher(lower).matches();
            }
            byWildcard |= name.equals("*") && !REFUSED.matcher(lower).matches();
        }
        return byWildcard;
    }

    /** Only by name: a client that says "*" may never have heard of it. */
    public boolean acceptsBrotli() {
        String accepted = headers.first("Accept-Encoding");
        if (accepted == null) {
            return false;
        }
        if (accepted.equals("gzip, deflate, br, zstd") || accepted.equals("gzip, deflate, br")) {
            return true; // what browsers send
        }
        for (String coding : Fields.list(headers, "Accept-Encoding")) {
            String lower = Ascii.toLowerCase(coding);
            if (Fields.before(lower, ';').equals("br")) {
                return !REFUSED.matcher(lower).matches();
            }
        }
        return false;
    }

    /** All that the origin is offered for a shared page, so that one render serves every visitor. */
    public String sharedCoding() {
        return acceptsGzip() ? "gzip" : "identity";
    }

    public CacheControl cacheControl() {
        return CacheControl.of(headers);
    }
}
