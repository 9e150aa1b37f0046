package dev.freshet.footprint;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query or of an item of FROM.
 *
 * @param ranges the names by which its columns can be qualified
 * @param scans those whose columns it may pass on
 * @param filters each hands a scan what a condition on these rows asks of it; a limit or a window cuts them off
 * @param ifAny what is true whenever there is a row
 */
record Rows(
        List<Output> outputs,
        List<Scope.Range> ranges,
        Set<Scan> scans,
        List<Consumer<Formula>> filters,
        Formula ifAny) {
    static final Rows NONE = opaque(List.of());

    static Rows opaque(List<Output> outputs) {
        return new Rows(outputs, List.of(), Set.of(), List.of(), Formula.always());
    }

    static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** Says that only the rows which make the formula true matter. */
    void restrict(Formula formula) {
        if (!formula.equals(Formula.always())) {
            filters.forEach(filter -> filter.accept(formula));
        }
    }

    /** The same rows where each can matter to the others, so that no condition from outside applies. */
    Rows sealed() {
        return new Rows(outputs, ranges, scans, List.of(), ifAny);
    }

    /** The same rows as the optional side of an outer join. */
    Rows optional() {
        return new Rows(
                outputs, ranges, scans, List.of(formula -> restrict(formula.orAbsent(scans))), Formula.always());
    }

    Rows beside(Rows other) {
        Set<Scan> both = new HashSet<>(scans);
        both.addAll(other.scans);
        return new Rows(
                concat(outputs, other.outputs),
                concat(ranges, other.ranges),
                both,
                concat(filters, other.filters),
                Formula.always());
    }

    Rows showing(List<Output> newOutputs) {
        return new Rows(newOutputs, ranges, scans, filters, ifAny);
    }

    Rows alsoNamed(Scope.Range range) {
        return new Rows(outputs, concat(ranges, List.of(range)), scans, filters, ifAny);
    }

    /** The same rows under one name, which hides those inside. */
    Rows named(@Nullable String schema, @Nullable String name, List<String> columns) {
        List<Output> renamed = Output.renamed(outputs, columns);
        return new Rows(
                renamed,
                name == null ? List.of() : List.of(new Scope.Range(schema, name, renamed)),
                scans,
                filters,
                ifAny);
    }

    void useAll() {
        outputs.forEach(Output::use);
    }
}
