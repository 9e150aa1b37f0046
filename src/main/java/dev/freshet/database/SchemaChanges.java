package dev.freshet.database;

import com.google.common.collect.Sets;
import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Relation;
import dev.freshet.database.CatalogLoader.Snapshot;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Decides what two catalogs, and the messages sent between them, mean for cached pages. */
final class SchemaChanges {
    /** Room for some twenty thousand names in one command; a longer message drops everything. */
    private static final int MAX_MESSAGE_CHARS = 1 << 20;

    private SchemaChanges() {}

    static List<Change> between(Snapshot before, Snapshot after, Change.Commit commit, List<String> messages) {
        Optional<String> sweeping = after.signatures()
                .sweepingChangeSince(before.signatures())
                .or(() -> changedDefaults(before.catalog(), after.catalog()));
        if (sweeping.isPresent()) {
            return List.of(new Change.OfEverything(commit, sweeping.get()));
        }
        Set<QualifiedName> names = after.signatures().changedSince(before.signatures());
        names.addAll(differing(before.catalog().relations(), after.catalog().relations()));
        return reach(names, before, after, commit, messages);
    }

    /** For DDL that the catalog shows already. Its messages still count: a refresh leaves no other trace. */
    static List<Change> within(Snapshot current, Change.Commit commit, List<String> messages) {
        return reach(Set.of(), current, current, commit, messages);
    }

    private static List<Change> reach(
            Set<QualifiedName> changed, Snapshot before, Snapshot after, Change.Commit commit, List<String> messages) {
        Set<QualifiedName> names = new HashSet<>(changed);
        for (String message : messages) {
            Optional<List<QualifiedName>> announced = parse(message);
            if (announced.isEmpty()) {
                return List.of(new Change.OfEverything(commit, "a DDL message could not be read"));
            }
            names.addAll(announced.get());
        }
        Set<QualifiedName> reached = after.dependencies().spread(names, before.dependencies());
        reached.add(SchemaWatch.SYSTEM_CATALOGS);
        return List.of(new Change.OfSchema(commit, Set.copyOf(reached)));
    }

    private static Set<QualifiedName> differing(
            Map<QualifiedName, Relation> before, Map<QualifiedName, Relation> after) {
        return Sets.filter(
                Sets.union(before.keySet(), after.keySet()),
                name -> !Objects.equals(before.get(name), after.get(name)));
    }

    /** Catches an edit of postgresql.conf, and a role that was made again under its old name. */
    private static Optional<String> changedDefaults(Catalog before, Catalog after) {
        return before.roles().values().stream()
                .filter(was -> {
                    Catalog.Role now = after.roles().get(was.name());
                    return now != null
                            && (!now.settings().equals(was.settings())
                                    || now.bypassesRowSecurity() != was.bypassesRowSecurity());
                })
                .findAny()
                .map(role -> "the settings of the role " + role.name() + " changed");
    }

    /** Any role can send a message, so nothing is taken on trust but that its names may be dropped. */
    private static Optional<List<QualifiedName>> parse(String message) {
        if (message.length() > MAX_MESSAGE_CHARS) {
            return Optional.empty();
        }
        try {
            JsonNode pairs = JsonMapper.shared().readTree(message);
            List<QualifiedName> names = new ArrayList<>();
            for (JsonNode pair : pairs) {
                if (!pair.path(0).isString() || !pair.path(1).isString()) {
                    return Optional.empty();
                }
                names.add(
                        new QualifiedName(pair.path(0).asString(), pair.path(1).asString()));
            }
            return pairs.isArray() ? Optional.of(names) : Optional.empty();
        } catch (JacksonException e) {
            return Optional.empty();
        }
    }
}
