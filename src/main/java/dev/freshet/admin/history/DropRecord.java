package dev.freshet.admin.history;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One drop with its whole chain, as the API gives it. Each link is null where a drop has none.
 *
 * @param id rises with time, also across restarts
 * @param url null if all pages went at once
 * @param detail why all pages went
 * @param values present only while {@code freshet.admin.show-values} is on, and never archived
 */
public record DropRecord(
        long id,
        Instant time,
        @Nullable String url,
        @Nullable String eurl,
        int pages,
        String cause,
        String explanation,
        @Nullable String detail,
        @Nullable Transaction transaction,
        @Nullable Edit change,
        @Nullable Match statement,
        @Nullable Carrier report,
        @Nullable Values values) {

    /** The delay compares the database's wall clock with this machine's, so it is only as good as they agree. */
    public record Transaction(long xid, Instant committed, double delayMillis) {}

    /** The operation is insert, update, delete, bulk or schema. Only an update lists columns. */
    public record Edit(String operation, String table, List<String> columns) {}

    /** The statement without its values, and the columns and rows of it that the change met. */
    public record Match(String sql, @Nullable String reads) {}

    /** The stamp from which reports name the page, and the number of the first IR to do so. */
    public record Carrier(String stamp, @Nullable Long number) {}

    /** The row before and after, and what the statement read with its parameters filled in. */
    public record Values(
            Map<String, String> before,
            Map<String, String> after,
            @Nullable String reads) {}

    public DropRecord withoutValues() {
        return new DropRecord(
                id, time, url, eurl, pages, cause, explanation, detail, transaction, change, statement, report, null);
    }

    /** Of the texts that a visitor or a site can make long. */
    long textLength() {
        return Stream.of(
                        url,
                        detail,
                        statement == null ? null : statement.sql(),
                        statement == null ? null : statement.reads())
                .filter(Objects::nonNull)
                .mapToLong(String::length)
                .sum();
    }

    /** All that a search looks in, in lower case. */
    public String words() {
        return Stream.of(
                        url,
                        eurl,
                        cause,
                        detail,
                        transaction == null ? null : Long.toString(transaction.xid()),
                        change == null ? null : change.table() + " " + String.join(" ", change.columns()),
                        statement == null ? null : statement.sql())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("\n"))
                .toLowerCase(Locale.ROOT);
    }
}
