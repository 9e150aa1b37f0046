package dev.freshet.footprint;

import dev.freshet.footprint.value.Anchors;
import dev.freshet.footprint.value.Condition;
import dev.freshet.footprint.value.ConditionWriter;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;

/** A table's used columns, and the condition on its rows. */
record RowRead(Layout.Holder holder, Condition condition) implements TableRead {
    @Override
    public QualifiedName table() {
        return holder.table();
    }

    @Override
    public boolean touchedBy(Change.OfRow change) {
        Row before = change.before();
        Row after = change.after();
        if (before != null && after != null && change.unchanged().containsAll(holder.columns())) {
            return false;
        }
        return (before != null && condition.mayMatch(before)) || (after != null && condition.mayMatch(after));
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
