package dev.freshet.footprint;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A catalog, with the look-ups that it lacks. */
final class Definitions {
    private final Catalog catalog;
    private final Map<QualifiedName, List<QualifiedName>> parents = new HashMap<>();
    private final Map<QualifiedName, DataType> types = new HashMap<>();

    Definitions(Catalog catalog) {
        this.catalog = catalog;
        for (Relation relation : catalog.relations().values()) {
            for (QualifiedName child : relation.children()) {
                parents.computeIfAbsent(child, none -> new ArrayList<>()).add(relation.name());
            }
        }
        catalog.types().values().forEach(type -> types.put(type.name(), type));
    }

    Catalog catalog() {
        return catalog;
    }

    List<QualifiedName> parents(QualifiedName relation) {
        return parents.getOrDefault(relation, List.of());
    }

    Map<QualifiedName, DataType> typesByName() {
        return types;
    }

    /** A type by its id; one that the catalog leaves out is of no known kind. */
    DataType type(long oid) {
        DataType type = catalog.types().get(oid);
        return type != null
                ? type
                : new DataType(oid, new QualifiedName("", ""), DataType.Kind.OTHER, 0, List.of(), null);
    }

    /** A type with its domains taken off. */
    DataType base(long oid) {
        DataType type = type(oid);
        return type.kind() == DataType.Kind.DOMAIN ? base(type.underlying()) : type;
    }
}
