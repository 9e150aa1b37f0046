package dev.freshet.footprint;

import dev.freshet.footprint.value.Condition;
import dev.freshet.row.Cell;
import dev.freshet.row.Row;

/**
 * A test of one column. If a statement uses the column for nothing but such tests, an update that leaves each of
 * their results as it was cannot change the answer.
 *
 * @param mayPass what a row must meet for the test to have the outcome that the statement asks about
 * @param mayFail what a row with a value must meet for it to have the other
 */
record Gate(String column, Condition mayPass, Condition mayFail) {
    /** A gate with the statement's values still to be filled in. */
    record Unbound(String column, Formula mayPass, Formula mayFail) {
        Gate bind(Bindings bindings) {
            return new Gate(column, mayPass.bind(bindings), mayFail.bind(bindings));
        }
    }

    boolean treatsAlike(Row before, Row after) {
        return (!mayPass.mayMatch(before) && !mayPass.mayMatch(after)) || (cannotFail(before) && cannotFail(after));
    }

    private boolean cannotFail(Row row) {
        return row.get(column) instanceof Cell.Text && !mayFail.mayMatch(row);
    }
}
