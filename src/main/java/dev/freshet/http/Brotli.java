package dev.freshet.http;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.encoder.Encoder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.ClassUtils;

/** Brotli, where brotli4j and its native library are there. */
final class Brotli {
    static final boolean ON_CLASS_PATH =
            ClassUtils.isPresent("com.aayushatharva.brotli4j.Brotli4jLoader", Brotli.class.getClassLoader());

    private static final Logger log = LoggerFactory.getLogger(Brotli.class);

    private Brotli() {}

    /** Null if Brotli cannot be had. */
    static byte @Nullable [] compress(byte[] plain) {
        try {
            return ON_CLASS_PATH ? Library.compress(plain) : null;
        } catch (IOException | LinkageError e) {
            log.debug("A page stays without Brotli", e);
            return null;
        }
    }

    /** A class apart, so that nothing of brotli4j is loaded before the first page needs it. */
    private static final class Library {
        /** Higher ones take many times the time and the native memory, for a few percent. */
        private static final int QUALITY = 7;

        private static final int WINDOW_BITS = 20;

        static byte @Nullable [] compress(byte[] plain) throws IOException {
            return Brotli4jLoader.isAvailable()
                    ? Encoder.compress(plain, Encoder.Parameters.create(QUALITY, WINDOW_BITS))
                    : null;
        }
    }
}
