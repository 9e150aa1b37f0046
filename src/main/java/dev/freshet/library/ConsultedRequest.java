package dev.freshet.library;

import com.google.common.base.Ascii;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notes what a render asks of its request. A page may differ by any header that was read for it, and Spring seldom says so. */
final class ConsultedRequest extends HttpServletRequestWrapper {
    /** The cache judges or sets these itself, or they only name the request. Spring names Origin where it matters. */
    private static final Pattern NOT_VARYING = Pattern.compile(
            "host|cookie|authorization|accept-encoding|range|if-.*|content-.*|transfer-encoding|connection|upgrade|origin"
                    + "|cache-control|pragma|x-request-id|x-correlation-id|.*trace.*|baggage|b3|x-b3-.*");

    private final Set<String> hidden;
    private final Set<String> read = new ConcurrentSkipListSet<>(String.CASE_INSENSITIVE_ORDER);

    /** Names that were listed and not yet fetched. Copying all headers says nothing of which ones matter. */
    private final Set<String> listed = new ConcurrentSkipListSet<>(String.CASE_INSENSITIVE_ORDER);

    private volatile boolean usedNonce;

    ConsultedRequest(HttpServletRequest request, Set<String> hidden) {
        super(request);
        this.hidden = hidden;
    }

    /** The headers for {@code Vary}. */
    List<String> varying() {
        return read.stream()
                .filter(name -> !NOT_VARYING.matcher(Ascii.toLowerCase(name)).matches())
                .toList();
    }

    boolean usedNonce() {
        return usedNonce;
    }

    @Override
    public @Nullable String getHeader(String name) {
        note(name);
        return hidden.contains(name) ? null : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        note(name);
        return hidden.contains(name) ? Collections.emptyEnumeration() : super.getHeaders(name);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        List<String> names = Collections.list(super.getHeaderNames());
        names.removeIf(hidden::contains);
        listed.addAll(names);
        return Collections.enumeration(names);
    }

    @Override
    public int getIntHeader(String name) {
        read.add(name);
        return super.getIntHeader(name);
    }

    @Override
    public long getDateHeader(String name) {
        read.add(name);
        return super.getDateHeader(name);
    }

    @Override
    public Locale getLocale() {
        read.add("Accept-Language");
        return super.getLocale();
    }

    @Override
    public Enumeration<Locale> getLocales() {
        read.add("Accept-Language");
        return super.getLocales();
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        Object value = super.getAttribute(name);
        if (value != null && Ascii.toLowerCase(name).contains("nonce")) {
            usedNonce = true;
        }
        return value;
    }

    private void note(String name) {
        if (!listed.remove(name)) {
            read.add(name);
        }
    }
}
