package dev.freshet.report;

/** What one report weighs under each coding, in bytes, and the two counts that decide it. */
public record ReportSizes(int ts, int elided, int compact, int updated, int queried) {
    /** Encodes the report three times, so keep it off the path of requests. */
    public static ReportSizes of(Report report) {
        return new ReportSizes(
                ReportCodec.encode(report, Coding.TS).length,
                ReportCodec.encode(report, Coding.ELIDED).length,
                ReportCodec.encode(report, Coding.COMPACT).length,
                report.updated(),
                report.queried());
    }

    /** U_QAU / U_all; 0 if nothing went. */
    public double queriedShare() {
        return updated == 0 ? 0 : (double) queried / updated;
    }
}
