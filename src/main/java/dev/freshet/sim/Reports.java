package dev.freshet.sim;

import dev.freshet.report.BadReportException;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;

/** Reports on a channel that garbles nothing. */
public final class Reports {
    private Reports() {}

    /** Reads bytes that the codec has just written; to fail at that is a fault of the codec. */
    public static Report decode(byte[] encoded) {
        try {
            return ReportCodec.decode(encoded);
        } catch (BadReportException e) {
            throw new IllegalStateException("the codec cannot read its own report", e);
        }
    }
}
