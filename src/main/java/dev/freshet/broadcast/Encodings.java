package dev.freshet.broadcast;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Stamp;
import java.time.Duration;

/** Encodes each report once, however many clients get it. Callers must not change the arrays. */
final class Encodings {
    private static final long MAX_BYTES = 16 << 20;
    private static final int ENTRY_OVERHEAD = 128;

    /** Two reports over the same stretch of one epoch can stand in for each other. */
    private record Key(Report.Kind kind, long from, Stamp to, int segments, Coding coding, boolean event) {}

    private final Cache<Key, byte[]> encoded = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .<Key, byte[]>weigher((key, bytes) -> bytes.length + ENTRY_OVERHEAD)
            .expireAfterWrite(Duration.ofMinutes(1))
            .executor(Runnable::run)
            .build();

    byte[] binary(Report report, Coding coding) {
        return encoded.get(key(report, coding, false), key -> ReportCodec.encode(report, coding));
    }

    /** The report as one server-sent event. */
    byte[] event(Report report, Coding coding) {
        return encoded.get(key(report, coding, true), key -> Pushes.event(ReportCodec.encode(report, coding)));
    }

    private static Key key(Report report, Coding coding, boolean event) {
        return new Key(
                report.kind(), report.from(), report.stamp(), report.segments().size(), coding, event);
    }
}
