package dev.freshet.database;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Multimap;
import com.google.common.graph.Traverser;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Which objects change their meaning with another: a table with its columns' enum, a view with its tables. */
record Dependencies(Multimap<QualifiedName, QualifiedName> dependents) {
    static Dependencies read(Connection connection) throws SQLException {
        Multimap<QualifiedName, QualifiedName> dependents = HashMultimap.create();
        Sql.list(
                        connection,
                        Sql.file("catalog/dependencies"),
                        row -> Map.entry(
                                new QualifiedName(row.getString("used_schema"), row.getString("used_name")),
                                Sql.name(row)))
                .forEach(edge -> dependents.put(edge.getKey(), edge.getValue()));
        return new Dependencies(dependents);
    }

    /** The names and all that rests on them, however indirectly. */
    Set<QualifiedName> spread(Set<QualifiedName> names) {
        Set<QualifiedName> reached = new HashSet<>();
        Traverser.<QualifiedName>forGraph(dependents::get).breadthFirst(names).forEach(reached::add);
        return reached;
    }
}
