package dev.freshet.sim.advice;

import dev.freshet.core.SetupException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Cuts a log, gzipped or not, into lines, in bounded memory. Bytes that are not text become U+FFFD. */
final class LogText {
    /** Servers refuse requests and headers of an eighth of this. */
    static final int MAX_LINE = 65_536;

    private static final int BUFFER = 1 << 16;
    private static final Map<String, String> OTHER_PACKINGS =
            Map.of("425a68", "bzip2", "fd377a585a00", "xz", "28b52ffd", "zstd", "504b0304", "zip");

    interface Lines {
        /** Takes a line, or the start of one that is too long. */
        void accept(long number, String line, boolean whole);
    }

    private boolean damaged;

    private LogText() {}

    /** Returns false if a gzip stream broke off or was corrupt; the lines before that place have been passed on. */
    static boolean read(String name, InputStream source, Lines lines) throws IOException {
        LogText text = new LogText();
        InputStream in = new BufferedInputStream(new NeverDry(source), BUFFER);
        String start = peek(in);
        OTHER_PACKINGS.forEach((magic, packing) -> {
            if (start.startsWith(magic)) {
                throw new SetupException(
                        name + " is packed with " + packing + "; unpack it into a pipe to --access-log -.");
            }
        });
        if (start.startsWith("1f8b")) {
            try {
                in = new BufferedInputStream(text.new UpToDamage(new GZIPInputStream(in, BUFFER)), BUFFER);
            } catch (EOFException | ZipException e) {
                return false;
            }
        }
        String mark = peek(in);
        Charset charset =
                mark.startsWith("fffe") || mark.startsWith("feff") ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        split(new InputStreamReader(in, charset), lines);
        return !text.damaged;
    }

    private static String peek(InputStream in) throws IOException {
        in.mark(8);
        byte[] start = in.readNBytes(8);
        in.reset();
        return HexFormat.of().formatHex(start);
    }

    private static void split(Reader reader, Lines lines) throws IOException {
        char[] buffer = new char[BUFFER];
        StringBuilder line = new StringBuilder();
        long number = 0;
        for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
            int start = 0;
            for (int at = 0; at <= count; at++) {
                if (at == count || buffer[at] == '\n') {
                    line.append(buffer, start, Math.min(at - start, MAX_LINE + 1 - line.length()));
                    start = at + 1;
                    if (at < count) {
                        pass(++number, line, lines);
                    }
                }
            }
        }
        pass(number + 1, line, lines);
    }

    /** A byte order mark can start any line of logs that were joined. */
    private static void pass(long number, StringBuilder line, Lines lines) {
        String text = line.substring(!line.isEmpty() && line.charAt(0) == '\uFEFF' ? 1 : 0)
                .stripTrailing();
        boolean whole = line.length() <= MAX_LINE;
        if (!text.isEmpty() || !whole) {
            lines.accept(number, text, whole);
        }
        line.setLength(0);
    }

    /** {@link GZIPInputStream} looks for a further member only if bytes are said to be available, and a pipe may pause. */
    private static final class NeverDry extends FilterInputStream {
        NeverDry(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }

    /** Ends where the gzip stream is damaged, so that the buffers above it lose nothing. */
    private final class UpToDamage extends FilterInputStream {
        UpToDamage(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return damaged ? -1 : super.read(into, offset, length);
            } catch (EOFException | ZipException e) {
                damaged = true;
                return -1;
            }
        }
    }
}
