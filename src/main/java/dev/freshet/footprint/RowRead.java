package dev.freshet.footprint;

import dev.freshet.footprint.value.Anchors;
import dev.freshet.footprint.value.Condition;
import dev.freshet.footprint.value.ConditionWriter;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import java.util.List;
import java.util.Set;

/** A table's used columns, the condition on its rows, and the gates of the columns that are only tested. */
record RowRead(Layout.Holder holder, Condition condition, List<Gate> gates) implements TableRead {
    @Override
    public QualifiedName table() {
        return holder.table();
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
        return Anchors.best(condition, holder.primaryKey());
    }

    @Override
    public String describe(boolean withValues) {
        String columns = holder.columns().isEmpty() ? "no column" : String.join(", ", holder.columns());
        ConditionWriter writer = withValues ? ConditionWriter.WITH_VALUES : ConditionWriter.WITHOUT_VALUES;
        return columns + (condition.equals(Condition.ALWAYS) ? " of every row" : " where " + writer.write(condition));
    }
}
