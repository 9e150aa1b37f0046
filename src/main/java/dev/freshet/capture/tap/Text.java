package dev.freshet.capture.tap;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the protocol's strings. */
final class Text {
    private static final int MAX_NAME_BYTES = 63;

    /** What decoding as ASCII makes of any other byte. */
    private static final int NOT_ASCII = 0xFFFD;

    /** The encodings that Java and PostgreSQL map alike. In any other, only ASCII is read. */
    private static final Map<String, String> CHARSETS = Map.ofEntries(
            Map.entry("UTF8", "UTF-8"),
            Map.entry("UNICODE", "UTF-8"),
            Map.entry("LATIN1", "ISO-8859-1"),
            Map.entry("LATIN2", "ISO-8859-2"),
            Map.entry("LATIN5", "ISO-8859-9"),
            Map.entry("LATIN7", "ISO-8859-13"),
            Map.entry("LATIN9", "ISO-8859-15"),
            Map.entry("ISO_8859_5", "ISO-8859-5"),
            Map.entry("KOI8R", "KOI8-R"),
            Map.entry("WIN1250", "windows-1250"),
            Map.entry("WIN1251", "windows-1251"),
            Map.entry("WIN1252", "windows-1252"));

    private Text() {}

    /** The bytes up to the next zero, which is consumed too. */
    static ByteBuf terminated(ByteBuf body) {
        int length = body.bytesBefore((byte) 0);
        if (length < 0) {
            throw new IllegalArgumentException("a string without an end");
        }
        ByteBuf text = body.readSlice(length);
        body.skipBytes(1);
        return text;
    }

    static String string(ByteBuf body) {
        return terminated(body).toString(StandardCharsets.UTF_8);
    }

    /** A statement's or portal's name, of which the server keeps 63 bytes. Different bytes give different names. */
    static String name(ByteBuf body) {
        ByteBuf name = terminated(body);
        return name.toString(
                name.readerIndex(), Math.min(name.readableBytes(), MAX_NAME_BYTES), StandardCharsets.ISO_8859_1);
    }

    /** The exact text, or null if there is doubt. */
    static @Nullable String decode(ByteBuf bytes, @Nullable String encoding) {
        // Not by Netty, which reads ASCII as Latin-1.
        String ascii = new String(ByteBufUtil.getBytes(bytes), StandardCharsets.US_ASCII);
        if (ascii.indexOf(NOT_ASCII) < 0) {
            return ascii;
        }
        String charset = encoding == null ? null : CHARSETS.get(encoding);
        try {
            return charset == null
                    ? null
                    : Charset.forName(charset)
                            .newDecoder()
                            .decode(bytes.nioBuffer())
                            .toString();
        } catch (CharacterCodingException malformed) {
            return null;
        }
    }
}
