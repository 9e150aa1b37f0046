package dev.freshet.http;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A stored body, compressed once so that no hit has to. Its arrays are shared, and must not be changed. */
public final class Body {
    /** Below this, gzip's own header and a further response header eat the gain. */
    private static final int WORTH_COMPRESSING = 256;

    private static final Pattern COMPRESSIBLE = Pattern.compile(
            "text/.*|.*[/+](json|xml)|application/(x-)?(javascript|ndjson|wasm)|font/[ot]tf|image/(x-icon|bmp)");

    private final byte[] plain;
    private final byte @Nullable [] gzip;
    private final boolean arrivedGzipped;
    private volatile byte @Nullable [] brotli;
    private volatile @Nullable HashCode sha256;

    private Body(byte[] plain, byte @Nullable [] gzip, boolean arrivedGzipped) {
        this.plain = plain;
        this.gzip = gzip;
        this.arrivedGzipped = arrivedGzipped;
    }

    /** Bytes that are served exactly as they came, in whatever coding. */
    public static Body verbatim(byte[] bytes) {
        return new Body(bytes, null, false);
    }

    /** An uncoded body, with a gzip form if that helps. */
    public static Body compressing(byte[] plain, String mediaType) {
        if (plain.length < WORTH_COMPRESSING || !COMPRESSIBLE.matcher(mediaType).matches()) {
            return verbatim(plain);
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream(plain.length / 4);
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        } catch (IOException impossibleInMemory) {
            throw new UncheckedIOException(impossibleInMemory);
        }
        return packed.size() < plain.length ? new Body(plain, packed.toByteArray(), false) : verbatim(plain);
    }

    /** A body that the origin compressed; empty if it unpacks to more than {@code limit} bytes. */
    public static Optional<Body> unpacking(byte[] gzip, int limit) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(gzip))) {
            byte[] plain = in.readNBytes(limit + 1);
            return plain.length > limit ? Optional.empty() : Optional.of(new Body(plain, gzip, true));
        }
    }

    /** 32 hex digits that differ for different bytes. */
    public static String digest(byte[] bytes) {
        return digest(Hashing.sha256().hashBytes(bytes));
    }

    /** The same, of bytes whose SHA-256 is known. */
    public static String digest(HashCode sha256) {
        return sha256.toString().substring(0, 32);
    }

    /** Of the plain form. It is worked out when first asked for. */
    public HashCode sha256() {
        HashCode known = sha256;
        if (known == null) {
            known = Hashing.sha256().hashBytes(plain);
            sha256 = known;
        }
        return known;
    }

    public byte[] plain() {
        return plain;
    }

    public byte @Nullable [] gzip() {
        return gzip;
    }

    /** Whether the origin's ETag names the gzip form and not the plain one. */
    public boolean arrivedGzipped() {
        return arrivedGzipped;
    }

    /** Null until {@link #addBrotli} has made it. */
    public byte @Nullable [] brotli() {
        return brotli;
    }

    /** Whether {@link #addBrotli} is worth calling. */
    public boolean suitsBrotli() {
        return gzip != null && Brotli.ON_CLASS_PATH;
    }

    /** Makes the Brotli form, and keeps it if it beats gzip. Too slow for a request's thread. */
    public void addBrotli() {
        if (gzip != null) {
            byte[] packed = Brotli.compress(plain);
            brotli = packed != null && packed.length < gzip.length ? packed : null;
        }
    }

    /** The bytes in a form that it has. */
    public byte[] in(ContentCoding coding) {
        return Objects.requireNonNull(
                switch (coding) {
                    case IDENTITY -> plain;
                    case GZIP -> gzip;
                    case BROTLI -> brotli;
                });
    }

    /** The bytes that it holds now. */
    public int size() {
        return plain.length + length(gzip) + length(brotli);
    }

    /** The most that it will ever hold. */
    public int weight() {
        return plain.length + length(gzip) * (suitsBrotli() ? 2 : 1);
    }

    private static int length(byte @Nullable [] form) {
        return form == null ? 0 : form.length;
    }
}
