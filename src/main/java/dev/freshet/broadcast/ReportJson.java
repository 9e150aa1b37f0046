package dev.freshet.broadcast;

import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportSizes;
import dev.freshet.report.Segment;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** A report for people to read. */
record ReportJson(
        int version, String epoch, long from, long to, long ageMillis, ReportSizes sizes, List<Part> segments) {
    private static final JsonMapper JSON = JsonMapper.builder().build();

    /**
     * One segment.
     *
     * @param stamped pages queried after their update, each with its own counter
     * @param bare the other pages, which count as gone at {@code to}
     */
    record Part(long from, long to, long dropBefore, Map<String, Long> stamped, List<String> bare) {}

    static byte[] of(Report report, Duration age) {
        ReportJson view = new ReportJson(
                ReportCodec.VERSION,
                HexFormat.of().toHexDigits(report.epoch()),
                report.from(),
                report.to(),
                age.toMillis(),
                ReportSizes.of(report),
                report.segments().stream().map(ReportJson::part).toList());
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(view);
    }

    private static Part part(Segment segment) {
        Map<String, Long> stamped = new LinkedHashMap<>();
        List<String> bare = new ArrayList<>();
        for (Segment.Entry entry : segment.entries()) {
            String eurl = new Eurl(entry.key()).toString();
            if (entry.queried()) {
                stamped.put(eurl, entry.counter());
            } else {
                bare.add(eurl);
            }
        }
        return new Part(segment.from(), segment.to(), segment.dropBefore(), stamped, bare);
    }
}
