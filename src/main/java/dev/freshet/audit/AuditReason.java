package dev.freshet.audit;

import dev.freshet.core.Reason;

/** Why the auditor dropped a page. */
public enum AuditReason implements Reason {
    AUDIT_MISMATCH("A fresh render differed from the stored page, and no commit accounts for it."),
    AUDIT_PROBATION("Another page of its route failed an audit.");

    private final String explanation;

    AuditReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
