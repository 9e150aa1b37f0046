package dev.freshet.footprint;

import dev.freshet.footprint.Term.Var;
import dev.freshet.lexer.Token;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names that an expression can see: its own FROM, then those of the queries around it. */
record Scope(@Nullable Scope parent, Origin origin, Rows rows, Map<String, CommonTable> commons) {
    record Range(@Nullable String schema, String name, List<Output> outputs) {}

    /**
     * The text that the expression comes from.
     *
     * @param tokens those of a view, policy or function; null for the statement, whose literals are bound later
     * @param function the name of the function, whose arguments are given by name and by number
     */
    record Origin(
            Names names, @Nullable List<Token> tokens, String function, Map<String, Term> named, List<Term> numbered) {
        Origin(Names names, @Nullable List<Token> tokens) {
            this(names, tokens, "", Map.of(), List.of());
        }
    }

    static Scope root(Origin origin) {
        return new Scope(null, origin, Rows.NONE, Map.of());
    }

    Scope seeing(Rows visible) {
        return new Scope(this, origin, visible, Map.of());
    }

    Names names() {
        return origin.names;
    }

    @Nullable
    CommonTable common(String name) {
        CommonTable found = commons.get(name);
        return found != null || parent == null ? found : parent.common(name);
    }

    /** @param qualifier a table's name or alias, perhaps after its schema and database */
    @Nullable
    Range range(List<String> qualifier) {
        String name = qualifier.get(qualifier.size() - 1);
        for (Range range : rows.ranges()) {
            if (range.name.equals(name)
                    && (qualifier.size() == 1
                            || qualifier.get(qualifier.size() - 2).equals(range.schema))) {
                return range;
            }
        }
        return parent == null ? null : parent.range(qualifier);
    }

    /** The column that a bare name means, or null if none does. It adds all that the name may read to {@code reads}. */
    @Nullable
    Term column(String name, Set<Var> reads) {
        Term found = find(rows.outputs(), name, reads);
        if (found != null) {
            return found;
        }
        boolean perhapsHere = readUnnamed(rows.outputs(), reads);
        Term outer = parent == null ? null : parent.column(name, reads);
        return perhapsHere ? Term.OPAQUE : outer;
    }

    static @Nullable Term find(List<Output> outputs, String name, Set<Var> reads) {
        Term found = null;
        for (Output output : outputs) {
            if (name.equals(output.name())) {
                reads.addAll(output.inputs());
                found = found == null ? output.term() : Term.OPAQUE;
            }
        }
        return found;
    }

    /** Reads the columns whose names are not known, and says whether there are any. */
    static boolean readUnnamed(List<Output> outputs, Set<Var> reads) {
        List<Output> unnamed =
                outputs.stream().filter(output -> output.name() == null).toList();
        unnamed.forEach(output -> reads.addAll(output.inputs()));
        return !unnamed.isEmpty();
    }
}
