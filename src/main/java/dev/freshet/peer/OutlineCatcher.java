package dev.freshet.peer;

import dev.freshet.core.Headers;
import dev.freshet.http.Outline;
import dev.freshet.web.Refills;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps the proxy's answer back if it is an outline, and lets any other through. The proxy sets the status first. */
final class OutlineCatcher extends HttpServletResponseWrapper {
    private final List<Headers.Field> fields = new ArrayList<>();
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private boolean catching;

    OutlineCatcher(HttpServletResponse response) {
        super(response);
    }

    Optional<Refills.Answer> caught() {
        return catching
                ? Optional.of(new Refills.Answer(Outline.STATUS, new Headers(fields), body.toByteArray()))
                : Optional.empty();
    }

    @Override
    public void setStatus(int status) {
        catching = status == Outline.STATUS;
        if (!catching) {
            super.setStatus(status);
        }
    }

    @Override
    public void setHeader(String name, String value) {
        if (!catching) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, String value) {
        if (catching) {
            fields.add(new Headers.Field(name, value));
        } else {
            super.addHeader(name, value);
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        return catching ? new Sink() : super.getOutputStream();
    }

    private final class Sink extends ServletOutputStream {
        @Override
        public void write(int single) throws IOException {
            write(new byte[] {(byte) single}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > Outline.MAX_BYTES - body.size()) {
                throw new IOException("The upstream sent more than any outline holds");
            }
            body.write(bytes, offset, length);
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            throw new IllegalStateException("An outline is never a stream");
        }
    }
}
