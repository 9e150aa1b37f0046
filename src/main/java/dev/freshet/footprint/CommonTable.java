package dev.freshet.footprint;

import dev.freshet.footprint.syntax.Select;

/** A table of a WITH. Each use is resolved afresh, so that each gets the conditions of its own place. */
final class CommonTable {
    private final Select.Common definition;
    private final Scope scope;
    private boolean expanding;
    private boolean recursed;

    CommonTable(Select.Common definition, Scope scope) {
        this.definition = definition;
        this.scope = scope;
    }

    Rows expand(Queries queries) {
        if (expanding) {
            recursed = true;
            return opaque(queries.resolve(firstArm(definition.query()), scope));
        }
        expanding = true;
        Rows rows = queries.resolve(definition.query(), scope);
        expanding = false;
        return recursed ? opaque(rows) : rows.showing(Output.renamed(rows.outputs(), definition.columns()));
    }

    /** Any row of a recursion can lead to any other. */
    private Rows opaque(Rows rows) {
        rows.useAll();
        return Rows.opaque(
                Output.renamed(rows.outputs().stream().map(Output::blurred).toList(), definition.columns()));
    }

    /** The part that does not recurse, which names the columns. */
    private Select firstArm(Select query) {
        if (query instanceof Select.With with) {
            return new Select.With(with.recursive(), with.tables(), firstArm(with.body()));
        }
        if (query instanceof Select.Combined union) {
            return union.left();
        }
        throw new Refusal(SqlReason.SQL_UNPARSED, "the recursion of " + definition.name());
    }
}
