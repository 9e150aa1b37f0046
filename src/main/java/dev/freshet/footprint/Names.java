package dev.freshet.footprint;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves names as a connection does, and notes each object whose definition or creation could change the result. */
final class Names {
    static final String SYSTEM = "pg_catalog";

    /** Announced at every change of any definition. */
    static final QualifiedName ANY_DEFINITION = new QualifiedName(SYSTEM, "*");

    private final Definitions definitions;
    private final Set<QualifiedName> objects;
    private final Set<String> temporaryNames;

    /** Null when it is not known. It holds schemas that are missing or forbidden, too. */
    private final @Nullable List<String> path;

    private final Predicate<String> usable;
    private final boolean stored;

    private Names(
            Definitions definitions,
            Set<QualifiedName> objects,
            Set<String> temporaryNames,
            @Nullable List<String> path,
            Predicate<String> usable,
            boolean stored) {
        this.definitions = definitions;
        this.objects = objects;
        this.temporaryNames = temporaryNames;
        this.path = path;
        this.usable = usable;
        this.stored = stored;
    }

    static Names of(Session session, Definitions definitions, Set<QualifiedName> objects) {
        Catalog.Role role =
                session.role() == null ? null : definitions.catalog().roles().get(session.role());
        List<String> given = session.searchPath();
        if (role == null || given == null) {
            return new Names(definitions, objects, session.temporaryNames(), null, schema -> true, false);
        }
        List<String> path = new ArrayList<>(given.contains(SYSTEM) ? List.of() : List.of(SYSTEM));
        given.forEach(schema -> path.add(schema.equals("$user") ? role.name() : schema));
        Predicate<String> usable =
                schema -> schema.equals(SYSTEM) || role.usableSchemas().contains(schema);
        return new Names(definitions, objects, session.temporaryNames(), path, usable, false);
    }

    /** For the text of a view or a policy, whose names were bound when it was made. */
    Names stored() {
        return new Names(definitions, objects, Set.of(), List.of(SYSTEM), usable, true);
    }

    void dependOn(QualifiedName object) {
        objects.add(object);
    }

    Relation relation(List<String> name) {
        return first(name, definitions.catalog().relations());
    }

    DataType type(List<String> name) {
        DataType type = first(name, definitions.typesByName());
        dependOnType(type.oid());
        return type;
    }

    void dependOnType(long oid) {
        DataType type = definitions.type(oid);
        boolean builtIn = type.name().schema().equals(SYSTEM);
        // What these print follows definitions that the catalog does not link them to.
        if (builtIn
                ? type.name().name().startsWith("reg")
                : type.kind() == DataType.Kind.COMPOSITE || type.kind() == DataType.Kind.OTHER) {
            objects.add(ANY_DEFINITION);
        } else if (!builtIn) {
            objects.add(type.name());
        }
        if (type.underlying() != 0) {
            dependOnType(type.underlying());
        }
    }

    /** Every overload that a call could mean. */
    List<Catalog.Routine> functions(List<String> name) {
        return candidates(name).stream()
                .flatMap(each -> visible(each, name)
                        ? definitions.catalog().functions().getOrDefault(each, List.of()).stream()
                        : Stream.empty())
                .toList();
    }

    /** Every operator outside {@code pg_catalog} that a symbol could mean. */
    List<Catalog.Operator> operators(List<String> name) {
        List<Catalog.Operator> all =
                definitions.catalog().operators().getOrDefault(name.get(name.size() - 1), List.of());
        if (stored && name.size() == 1) {
            // USING, NULLIF and IS DISTINCT FROM are printed without their operator's schema.
            all.forEach(operator -> objects.add(operator.name()));
            return all;
        }
        List<QualifiedName> candidates = candidates(name);
        return all.stream()
                .filter(each -> candidates.contains(each.name()) && visible(each.name(), name))
                .toList();
    }

    private <T> T first(List<String> name, Map<QualifiedName, T> known) {
        String shown = String.join(".", name);
        if (name.size() == 1 && temporaryNames.contains(shown)) {
            throw new Refusal(SqlReason.SESSION_STATE, shown);
        }
        List<T> found = new ArrayList<>();
        for (QualifiedName candidate : places(name)) {
            note(candidate);
            T object = known.get(candidate);
            if (object != null && visible(candidate, name)) {
                found.add(object);
                if (path != null) {
                    break;
                }
            }
        }
        if (found.size() != 1) {
            throw new Refusal(
                    SqlReason.UNKNOWN_NAME, found.isEmpty() ? shown : shown + ", with an unknown search path");
        }
        return found.get(0);
    }

    private List<QualifiedName> candidates(List<String> name) {
        List<QualifiedName> places = places(name);
        places.forEach(this::note);
        return places;
    }

    private List<QualifiedName> places(List<String> name) {
        String last = name.get(name.size() - 1);
        if (name.size() > 1) {
            String schema = name.get(name.size() - 2);
            if (schema.startsWith("pg_temp")) {
                throw new Refusal(SqlReason.SESSION_STATE, schema + "." + last);
            }
            return List.of(new QualifiedName(schema, last));
        }
        if (path == null) {
            objects.add(ANY_DEFINITION);
        }
        Stream<String> schemas = path != null
                ? path.stream()
                : Stream.concat(Stream.of(SYSTEM), definitions.catalog().schemas().stream());
        return schemas.distinct().map(schema -> new QualifiedName(schema, last)).toList();
    }

    private boolean visible(QualifiedName candidate, List<String> written) {
        return written.size() > 1 || usable.test(candidate.schema());
    }

    private void note(QualifiedName candidate) {
        if (!candidate.schema().equals(SYSTEM)) {
            objects.add(candidate);
        }
    }
}
