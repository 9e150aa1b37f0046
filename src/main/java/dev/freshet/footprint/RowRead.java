package dev.freshet.footprint;

import dev.freshet.footprint.value.Anchors;
import dev.freshet.footprint.value.Condition;
import dev.freshet.footprint.value.ConditionWriter;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table's used columns, the condition on its rows, and the gates of the columns that are only tested. */
final class RowRead implements TableRead {
    private final Layout.Holder holder;
    private final Condition condition;
    private final List<Gate> gates;

    /** Kept, since the index's maps ask for it whenever they move an entry. */
    private final int hash;

    RowRead(Layout.Holder holder, Condition condition, List<Gate> gates) {
        this.holder = holder;
        this.condition = condition;
        this.gates = gates;
        this.hash = Objects.hash(holder, condition, gates);
    }

    @Override
    public QualifiedName table() {
        return holder.table();
    }

    @Override
    public List<String> columns() {
        return holder.columns();
    }

    @Override
    public boolean touchedBy(Change.OfRow change) {
        Row before = change.before();
        Row after = change.after();
        if (before != null && after != null && looksTheSame(before, after, change.unchanged())) {
            return false;
        }
        return (before != null && condition.mayMatch(before)) || (after != null && condition.mayMatch(after));
    }

    private boolean looksTheSame(Row before, Row after, Set<String> unchanged) {
        for (String column : holder.columns()) {
            if (!unchanged.contains(column) && !gatesAgree(column, before, after)) {
                return false;
            }
        }
        return true;
    }

    private boolean gatesAgree(String column, Row before, Row after) {
        boolean gated = false;
        for (Gate gate : gates) {
            if (gate.column().equals(column)) {
                if (!gate.treatsAlike(before, after)) {
                    return false;
                }
                gated = true;
            }
        }
        return gated;
    }

    @Override
    public Anchor anchor() {
        return Anchors.of(condition, holder.primaryKey());
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof RowRead other
                && hash == other.hash
                && condition.equals(other.condition)
                && gates.equals(other.gates)
                && holder.equals(other.holder);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return table() + ": " + describe(false);
    }

    @Override
    public String describe(boolean withValues) {
        String columns = holder.columns().isEmpty() ? "no column" : String.join(", ", holder.columns());
        ConditionWriter writer = withValues ? ConditionWriter.WITH_VALUES : ConditionWriter.WITHOUT_VALUES;
        return columns + (condition.equals(Condition.ALWAYS) ? " of every row" : " where " + writer.write(condition));
    }
}
