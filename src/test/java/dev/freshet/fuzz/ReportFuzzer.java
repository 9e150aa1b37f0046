package dev.freshet.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;

/** Any bytes are refused as a bad report, or give one that can be encoded and read again. */
public final class ReportFuzzer {
    private ReportFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) throws BadReportException {
        Report report;
        try {
            report = ReportCodec.decode(bytes);
        } catch (BadReportException refused) {
            return;
        }
        assertThat(ReportCodec.decode(ReportCodec.encode(report, Coding.COMPACT))
                        .stamp())
                .isEqualTo(report.stamp());
    }
}
