package dev.freshet.report;

/** Bytes that are not a whole report of a known version. */
public final class BadReportException extends Exception {
    private static final long serialVersionUID = 1L;

    public BadReportException(String fault) {
        super(fault);
    }
}
