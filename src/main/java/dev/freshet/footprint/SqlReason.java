package dev.freshet.footprint;

import dev.freshet.core.Reason;

/** Why a statement cannot be tracked. */
public enum SqlReason implements Reason {
    SQL_TOO_LONG("The statement is longer than Freshet analyses."),
    SQL_TOO_COMPLEX("The statement nests too deeply or uses too many tables."),
    SQL_UNPARSED("The statement uses syntax that Freshet does not know."),
    OPAQUE_STATEMENT("The statement, such as CALL or DO, can read anything."),
    UNKNOWN_NAME("The statement names a table, column, type or function that Freshet cannot find."),
    OPAQUE_FUNCTION("The statement calls a function or operator whose reads Freshet cannot see."),
    VOLATILE_SQL("The statement can give another answer each time, as random() does."),
    SESSION_STATE("The statement reads the role, a setting or a temporary table of its own connection."),
    SERVER_STATE("The statement reads statistics, activity or other state that no commit announces."),
    UNFOLLOWED_TABLE("The statement reads a sequence, or a table whose changes do not reach Freshet."),
    ANALYSIS_FAILED("Freshet failed while analysing the statement, which is a bug.");

    private final String explanation;

    SqlReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
