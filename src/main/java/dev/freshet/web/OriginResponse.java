package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpReason;
import dev.freshet.http.StoredHeaders;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The response that the origin writes to. Its status and headers go on the real one, and its body is held back. */
final class OriginResponse extends HttpServletResponseWrapper {
    /** These count whoever set them: they say who may share the page, or hold a value that the page may repeat. */
    private static final Set<String> OF_THE_PAGE =
            Set.of("set-cookie", "cache-control", "vary", "content-language", "content-security-policy");

    private final HttpServletResponse visitor;
    private final HeldBody body;
    private final boolean believesFreshet;
    /** What filters further out had set. They set it again for each request, so it is not part of the page. */
    private final Headers outer;

    private final List<String> upstreamStatus = new CopyOnWriteArrayList<>();
    private volatile Headers withheld = Headers.NONE;
    private volatile String member;
    private volatile @Nullable Locale locale;
    private @Nullable PrintWriter writer;

    /** The {@code Cache-Status} is {@code provisional} until the exchange knows better, so that no way out lacks one. */
    OriginResponse(HttpServletResponse visitor, HeldBody body, Placement placement, String provisional) {
        super(visitor);
        this.visitor = visitor;
        this.body = body;
        this.believesFreshet = placement == Placement.EDGE;
        this.outer = ServletHeaders.of(visitor).without("Date");
        this.member = provisional;
        visitor.setHeader(CacheStatus.HEADER, provisional);
    }

    /** The headers that the origin has set. */
    Headers headers() {
        List<Headers.Field> fields = new ArrayList<>(
                ServletHeaders.of(visitor).without(CacheStatus.HEADER).fields());
        outer.fields().stream()
                .filter(field -> !OF_THE_PAGE.contains(Fields.lowerName(field)))
                .forEach(fields::remove);
        Locale language = locale;
        if (language != null && !visitor.containsHeader("Content-Language")) {
            fields.add(
                    new Headers.Field("Content-Language", language.toLanguageTag())); // Tomcat adds it only on commit
        }
        upstreamStatus.forEach(value -> fields.add(new Headers.Field(CacheStatus.HEADER, value)));
        return new Headers(fields);
    }

    /** The headers with Freshet's own names that the origin has set, and that the visitor does not get. */
    Headers withheld() {
        return withheld;
    }

    /** Changes the headers of a response that will pass through. */
    void edit(UnaryOperator<Headers> change) {
        Headers present = ServletHeaders.of(visitor);
        ServletHeaders.change(present, change.apply(present), visitor);
    }

    void setCacheStatus(String own) {
        member = own;
        visitor.setHeader(
                CacheStatus.HEADER,
                Stream.concat(upstreamStatus.stream(), Stream.of(own)).collect(Collectors.joining(", ")));
    }

    /** Takes all that the origin did off the real response, and returns that for another answer. */
    HttpServletResponse cleared() {
        visitor.reset();
        ServletHeaders.change(ServletHeaders.of(visitor).without("Date"), outer, visitor);
        return visitor;
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        if (name.equalsIgnoreCase(CacheStatus.HEADER)) {
            upstreamStatus.clear();
        }
        if (withheld.has(name)) {
            withheld = withheld.without(name);
        }
        if (!intercepted(name, value)) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (!intercepted(name, value)) {
            super.addHeader(name, value);
        }
    }

    @Override
    public void setIntHeader(String name, int value) {
        setHeader(name, Integer.toString(value));
    }

    @Override
    public void addIntHeader(String name, int value) {
        addHeader(name, Integer.toString(value));
    }

    @Override
    public void setLocale(@Nullable Locale chosen) {
        super.setLocale(chosen);
        locale = chosen;
    }

    @Override
    public void setContentLength(int length) {
        body.declareLength(length);
    }

    @Override
    public void setContentLengthLong(long length) {
        body.declareLength(length);
    }

    @Override
    public ServletOutputStream getOutputStream() {
        return body;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        if (writer == null) {
            // As the container's own writer would, this fixes the character set in the content type.
            setCharacterEncoding(getCharacterEncoding());
            writer = new PrintWriter(new EagerWriter(body, getCharacterEncoding()));
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        body.flush();
    }

    @Override
    public void resetBuffer() {
        super.resetBuffer();
        body.clear();
    }

    @Override
    public void reset() {
        cleared();
        body.reset();
        writer = null;
        locale = null;
        withheld = Headers.NONE;
        upstreamStatus.clear();
        setCacheStatus(member);
    }

    @Override
    public void sendError(int status) throws IOException {
        sendError(status, null);
    }

    @Override
    public void sendError(int status, @Nullable String message) throws IOException {
        if (status >= 200) {
            leaveToContainer(status);
        }
        super.sendError(status, message);
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        sendRedirect(location, SC_FOUND, true);
    }

    @Override
    public void sendRedirect(String location, int status) throws IOException {
        sendRedirect(location, status, true);
    }

    @Override
    public void sendRedirect(String location, boolean clearBuffer) throws IOException {
        sendRedirect(location, SC_FOUND, clearBuffer);
    }

    @Override
    public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
        super.setHeader("Location", location);
        leaveToContainer(status);
        super.sendRedirect(location, status, clearBuffer);
    }

    private void leaveToContainer(int status) throws IOException {
        setStatus(status);
        body.clear();
        body.declareLength(-1);
        body.release(HttpReason.CONTAINER_PAGE.refusal());
    }

    private boolean intercepted(String name, @Nullable String value) {
        if (name.equalsIgnoreCase("Content-Length")) {
            body.declareLength(value == null ? -1 : Fields.number(value.strip(), Long.MAX_VALUE));
            return true;
        }
        if (name.equalsIgnoreCase(CacheStatus.HEADER)) {
            if (value != null) {
                upstreamStatus.add(value);
            }
            setCacheStatus(member);
            return true;
        }
        if (believesFreshet || !StoredHeaders.isFreshets(name)) {
            return false;
        }
        if (value != null) {
            withheld = withheld.plus(name, value);
        }
        return true;
    }

    /** Encodes each write at once, so that no text is left in a buffer that nobody would flush. */
    private static final class EagerWriter extends Writer {
        private final OutputStream target;
        private final Writer encoder;

        EagerWriter(OutputStream target, String charset) throws IOException {
            this.target = target;
            this.encoder = new OutputStreamWriter(
                    new FilterOutputStream(target) {
                        @Override
                        public void write(byte[] bytes, int offset, int length) throws IOException {
                            target.write(bytes, offset, length);
                        }

                        @Override
                        public void flush() {
                            // Flushing the encoder must not commit the response.
                        }
                    },
                    charset);
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            encoder.write(text, offset, length);
            encoder.flush();
        }

        @Override
        public void flush() throws IOException {
            target.flush();
        }

        @Override
        public void close() throws IOException {
            target.close();
        }
    }
}
