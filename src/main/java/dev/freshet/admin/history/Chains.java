package dev.freshet.admin.history;

import com.google.common.base.Ascii;
import dev.freshet.core.Reason;
import dev.freshet.index.Touch;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Stamp;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.url.Resource;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words a drop for the history. Long texts are cut, so that a record has a bounded size. */
public final class Chains {
    private static final int MAX_TEXT = 4_000;
    private static final int MAX_VALUE = 200;
    private static final int MAX_COLUMNS = 50;

    private final ReportLog reports;
    private final boolean showValues;
    private long lastId;

    public Chains(ReportLog reports, boolean showValues) {
        this.reports = reports;
        this.showValues = showValues;
    }

    public DropRecord ofPage(
            Instant time, Resource page, Reason cause, @Nullable Change change, @Nullable Touch touch, Stamp stamp) {
        return new DropRecord(
                nextId(time),
                time,
                cut(page.toString()),
                page.url().eurl().toString(),
                1,
                cause.code(),
                cause.explanation(),
                null,
                change == null ? null : transaction(change.commit(), time),
                change == null ? null : edit(change),
                touch == null
                        ? null
                        : new DropRecord.Match(cut(touch.footprint().shape()), reads(touch, false)),
                carrier(stamp),
                showValues && change instanceof Change.OfRow row && touch != null
                        ? new DropRecord.Values(cells(row.before(), row), cells(row.after(), row), reads(touch, true))
                        : null);
    }

    public DropRecord ofAll(Instant time, Reason cause, String detail, int pages) {
        return new DropRecord(
                nextId(time),
                time,
                null,
                null,
                pages,
                cause.code(),
                cause.explanation(),
                cut(detail),
                null,
                null,
                null,
                null,
                null);
    }

    /** Microseconds since 1970, so that ids follow on from an archive that has not been opened yet. */
    static long idAt(Instant time) {
        return ChronoUnit.MICROS.between(Instant.EPOCH, time);
    }

    private long nextId(Instant time) {
        lastId = Math.max(lastId + 1, idAt(time));
        return lastId;
    }

    private DropRecord.Carrier carrier(Stamp stamp) {
        return new DropRecord.Carrier(
                stamp.toString(),
                reports.carrierOf(stamp).map(ReportLog.Carrier::number).orElse(null));
    }

    private static DropRecord.Transaction transaction(Change.Commit commit, Instant dropped) {
        long micros = Math.max(0, ChronoUnit.MICROS.between(commit.time(), dropped));
        return new DropRecord.Transaction(commit.xid(), commit.time(), micros / 1e3);
    }

    private static DropRecord.@Nullable Edit edit(Change change) {
        if (change instanceof Change.OfRow row) {
            String operation = row.before() == null ? "insert" : row.after() == null ? "delete" : "update";
            return new DropRecord.Edit(
                    operation, row.table().toString(), operation.equals("update") ? changedColumns(row) : List.of());
        }
        if (change instanceof Change.OfTable whole) {
            return new DropRecord.Edit("bulk", whole.table().toString(), List.of());
        }
        if (change instanceof Change.OfSchema schema) {
            String names = schema.objects().stream()
                    .map(QualifiedName::toString)
                    .sorted()
                    .collect(Collectors.joining(", "));
            return new DropRecord.Edit("schema", cut(names), List.of());
        }
        return null;
    }

    private static List<String> changedColumns(Change.OfRow change) {
        return Stream.of(change.before(), change.after())
                .filter(Objects::nonNull)
                .flatMap(row -> row.cells().keySet().stream())
                .filter(column -> !change.unchanged().contains(column))
                .distinct()
                .sorted()
                .limit(MAX_COLUMNS)
                .toList();
    }

    private static Map<String, String> cells(@Nullable Row row, Change.OfRow change) {
        Map<String, String> shown = new TreeMap<>();
        if (row != null) {
            for (String column : changedColumns(change)) {
                Cell cell = row.get(column);
                String absent = cell.equals(Cell.NULL) ? "NULL" : "(unknown)";
                shown.put(column, cell instanceof Cell.Text text ? cut(text.text(), MAX_VALUE) : absent);
            }
        }
        return shown;
    }

    private static @Nullable String reads(Touch touch, boolean withValues) {
        return touch.read() == null ? null : cut(touch.read().describe(withValues));
    }

    private static String cut(String text) {
        return cut(text, MAX_TEXT);
    }

    /** PostgreSQL would refuse a NUL, and with it the whole batch. */
    private static String cut(String text, int length) {
        return Ascii.truncate(text, length, "...").replace('\0', ' ');
    }
}
