package dev.freshet.database;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimap;
import com.google.common.graph.Traverser;
import dev.freshet.row.QualifiedName;
import java.util.HashSet;
import java.util.Set;

/**
 * Which objects change their meaning with another: a table with its columns' enum, a view with its
 * tables, a parent with its children.
 */
record Dependencies(Multimap<QualifiedName, QualifiedName> dependents) {
    static Dependencies of(CatalogRows rows) {
        Multimap<QualifiedName, QualifiedName> dependents = HashMultimap.create();
        rows.uses().values().forEach(uses -> uses.forEach(use -> dependents.put(use.used(), use.dependent())));
        rows.relations()
                .values()
                .forEach(parent -> rows.children(parent).forEach(child -> dependents.put(child, parent.name())));
        return new Dependencies(dependents);
    }

    /** The names and all that rests on them, however indirectly. */
    Set<QualifiedName> spread(Set<QualifiedName> names) {
        return spread(names, this);
    }

    /** The same along the dependencies of two catalogs, in any mixture. */
    Set<QualifiedName> spread(Set<QualifiedName> names, Dependencies other) {
        Set<QualifiedName> reached = new HashSet<>();
        Traverser.<QualifiedName>forGraph(name -> Iterables.concat(dependents.get(name), other.dependents.get(name)))
                .breadthFirst(names)
                .forEach(reached::add);
        return reached;
    }
}
