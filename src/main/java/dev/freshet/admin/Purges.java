package dev.freshet.admin;

import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.api.Parameters;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.OtherNodes;
import dev.freshet.cache.Purge;
import dev.freshet.catalog.Catalog;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drops pages on an operator's word. */
final class Purges {
    private static final Logger log = LoggerFactory.getLogger(Purges.class);

    static final List<String> KINDS = List.of("url", "prefix", "table", "all");

    private static final Duration PATIENCE = Duration.ofSeconds(3);

    /** Counts the pages of this node alone. */
    record Purged(int purged) {}

    private final CacheManager manager;
    private final OtherNodes others;

    Purges(CacheManager manager, OtherNodes others) {
        this.others = others;
        this.manager = manager;
    }

    Purged purge(Parameters call) {
        List<String> given =
                KINDS.stream().filter(kind -> call.text(kind) != null).toList();
        if (given.size() != 1) {
            throw ApiException.badRequest("Give exactly one of url, prefix, table and all.");
        }
        String kind = given.get(0);
        String value = call.required(kind);
        Purge purge = switch (kind) {
            case "url" -> at(Purge.Kind.URL, Address.parse(value));
            case "prefix" -> at(Purge.Kind.PREFIX, Address.parse(value));
            case "table" -> table(value);
            default -> all(value);
        };
        int pages = purge.applyTo(manager);
        log.info("A purge by {} dropped {} pages.", kind, pages);
        boolean told = others.tell(purge)
                .thenApply(heard -> true)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (!told) {
            throw new ApiException(
                    503,
                    "This node is purged, but Kafka has not confirmed the purge for the others. It is sent again"
                            + " when Kafka is back, unless this node stops first; or purge each node.");
        }
        return new Purged(pages);
    }

    private static Purge at(Purge.Kind kind, Address address) {
        return new Purge(kind, address.host(), address.url().typeA());
    }

    /** A misspelt name would otherwise pass for a table that no page reads. */
    private Purge table(String name) {
        Catalog catalog = manager.catalog();
        if (catalog != null
                && catalog.relations().keySet().stream()
                        .noneMatch(known ->
                                known.name().equals(name) || known.toString().equals(name))) {
            throw ApiException.badRequest("The database has no table or view named " + name + ".");
        }
        return Purge.ofTable(name);
    }

    private static Purge all(String value) {
        if (!value.equals("true")) {
            throw ApiException.badRequest("all can only be true.");
        }
        return Purge.ALL;
    }
}
