package dev.freshet.footprint;

import dev.freshet.footprint.Term.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, subquery or join.
 *
 * @param name null where only PostgreSQL knows it
 * @param var the scan's column that it is a copy of
 * @param inputs the columns that count as used once it is
 * @param several whether it stands for an unknown number of columns
 */
record Output(@Nullable String name, @Nullable Var var, Set<Var> inputs, boolean several) {
    static final Output ANY = new Output(null, null, Set.of(), true);

    static Output opaque(@Nullable String name) {
        return new Output(name, null, Set.of(), false);
    }

    /** The same columns under the names of an alias. */
    static List<Output> renamed(List<Output> outputs, List<String> names) {
        if (names.isEmpty()) {
            return outputs;
        }
        List<Output> renamed = new ArrayList<>();
        if (uncounted(outputs) || names.size() > outputs.size()) {
            outputs.forEach(Output::use);
            names.forEach(name -> renamed.add(opaque(name)));
            renamed.add(ANY);
            return renamed;
        }
        for (Output output : outputs) {
            int place = renamed.size();
            renamed.add(place < names.size() ? new Output(names.get(place), output.var, output.inputs, false) : output);
        }
        return renamed;
    }

    static boolean uncounted(List<Output> outputs) {
        return outputs.stream().anyMatch(Output::several);
    }

    void use() {
        inputs.forEach(Var::use);
    }

    Output blurred() {
        return new Output(name, null, inputs, several);
    }

    Term term() {
        return var == null ? Term.OPAQUE : var;
    }
}
