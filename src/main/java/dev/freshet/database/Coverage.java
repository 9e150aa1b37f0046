package dev.freshet.database;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Relation;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which tables Freshet follows, how precisely, and whether their writes work. */
public final class Coverage {
    private static final int NAMES_SHOWN = 8;

    private Coverage() {}

    private record Identity(QualifiedName table, boolean full, boolean writable) {}

    public static List<Finding> examine(Connection connection) throws SQLException {
        Catalog catalog = CatalogLoader.load(connection, 0);
        List<Identity> identities = Sql.inSnapshot(
                connection,
                () -> Sql.list(
                        connection,
                        Sql.file("catalog/identities"),
                        row -> new Identity(Sql.name(row), row.getBoolean("is_full"), row.getBoolean("writable"))));
        Map<Boolean, List<Identity>> byFollowed = identities.stream().collect(Collectors.partitioningBy(identity -> {
            Relation relation = catalog.relations().get(identity.table());
            return relation != null && relation.followed();
        }));
        List<Identity> followed = byFollowed.getOrDefault(true, List.of());

        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.ok("tables", followed.size() + " of " + identities.size() + " tables are followed."));
        names(followed.stream().filter(identity -> !identity.writable()))
                .ifPresent(names -> findings.add(Finding.fail(
                        "identities",
                        "UPDATE and DELETE fail on " + names + ", for want of a usable replica identity;"
                                + " run \"freshet prepare --apply\" at once.")));
        names(byFollowed.getOrDefault(false, List.of()).stream())
                .ifPresent(
                        names -> findings.add(
                                Finding.warn(
                                        "tables",
                                        "Pages that read " + names
                                                + " are not cached; run \"freshet prepare --apply\" as the tables' owner"
                                                + " when they are not locked, and give a primary key to any with a virtual generated column.")));
        names(followed.stream().filter(identity -> identity.writable() && !identity.full()))
                .ifPresent(names -> findings.add(Finding.warn(
                        "identities",
                        "Changes to " + names + " drop more pages than needed, for want of a full replica identity;"
                                + " run \"freshet prepare --apply\" again, unless a virtual generated column or"
                                + " another publication rules that out.")));
        return findings;
    }

    private static Optional<String> names(Stream<Identity> tables) {
        List<String> names =
                tables.map(identity -> identity.table().toString()).sorted().toList();
        String more = names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(String.join(", ", names.subList(0, Math.min(names.size(), NAMES_SHOWN))) + more);
    }
}
