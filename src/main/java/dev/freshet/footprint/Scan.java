package dev.freshet.footprint;

import dev.freshet.catalog.Relation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One use of a table in a statement. Two uses of one table are two scans, and change independently in every proof. */
final class Scan {
    /** Null for the rows of a UNION, whose columns stand for those of its arms. */
    final @Nullable Relation relation;

    /** The tables that hold its rows. */
    final List<Relation> holders;

    final boolean only;

    /** A row matters only if, together with some rows of other scans that matter too, it makes all of these true. */
    final List<Formula> guards = new ArrayList<>();

    /** The columns whose values matter. */
    final Set<String> used = new HashSet<>();

    /** The tests that are made of a column alone, for which only the result matters. */
    final List<Gate.Unbound> gates = new ArrayList<>();

    Scan(@Nullable Relation relation, List<Relation> holders, boolean only) {
        this.relation = relation;
        this.holders = holders;
        this.only = only;
    }
}
