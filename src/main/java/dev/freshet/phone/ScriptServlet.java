package dev.freshet.phone;

import dev.freshet.route.OwnServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/** Serves one script. Browsers keep it for an hour; a worker learns of a newer one from its polls. */
@SuppressWarnings("serial") // never serialized
final class ScriptServlet extends OwnServlet {
    private static final Pattern TAKES_GZIP = Pattern.compile("(^|,) *gzip *(,|$)");

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Script(byte[] plain, byte[] gzipped) {
        static Script of(String text) {
            byte[] plain = text.getBytes(StandardCharsets.UTF_8);
            return new Script(plain, gzip(plain));
        }
    }

    private final Script usual;
    private final Script forAnArea;
    private final String etag;

    /** The second text is for a request whose query names an area. */
    ScriptServlet(String usual, String forAnArea, String version) {
        super(READING);
        this.usual = Script.of(usual);
        this.forAnArea = Script.of(forAnArea);
        this.etag = "W/\"" + version + "\"";
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Cache-Control", "private, max-age=3600");
        response.setHeader("Service-Worker-Allowed", "/");
        response.setHeader("Vary", "Accept-Encoding");
        response.setHeader("ETag", etag);
        if (etag.equals(request.getHeader("If-None-Match"))) {
            response.setStatus(HttpServletResponse.SC_NOT_MODIFIED);
            return;
        }
        Script script = Objects.toString(request.getQueryString(), "").startsWith("area=") ? forAnArea : usual;
        byte[] body = script.plain();
        if (TAKES_GZIP
                .matcher(Objects.toString(request.getHeader("Accept-Encoding"), ""))
                .find()) {
            response.setHeader("Content-Encoding", "gzip");
            body = script.gzipped();
        }
        response.setContentType("text/javascript;charset=utf-8");
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return packed.toByteArray();
    }
}
