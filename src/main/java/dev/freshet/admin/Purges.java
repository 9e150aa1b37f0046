package dev.freshet.admin;

import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.api.Parameters;
import dev.freshet.cache.CacheManager;
import dev.freshet.catalog.Catalog;
import dev.freshet.url.Resource;
import java.util.List;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drops pages on an operator's word. */
final class Purges {
    private static final Logger log = LoggerFactory.getLogger(Purges.class);

    static final List<String> KINDS = List.of("url", "prefix", "table", "all");

    record Purged(int purged) {}

    private final CacheManager manager;

    Purges(CacheManager manager) {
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
        int pages = switch (kind) {
            case "url" -> where(Address.parse(value)::names);
            case "prefix" -> where(Address.parse(value)::isPrefixOf);
            case "table" -> table(value);
            default -> all(value);
        };
        log.info("A purge by {} dropped {} pages.", kind, pages);
        return new Purged(pages);
    }

    private int where(Predicate<Resource> matches) {
        return manager.purge(page -> matches.test(page.resource()));
    }

    /** A misspelt name would otherwise pass for a table that no page reads. */
    private int table(String name) {
        Catalog catalog = manager.catalog();
        if (catalog != null
                && catalog.relations().keySet().stream()
                        .noneMatch(known ->
                                known.name().equals(name) || known.toString().equals(name))) {
            throw ApiException.badRequest("The database has no table or view named " + name + ".");
        }
        return manager.purgeTable(name);
    }

    private int all(String value) {
        if (!value.equals("true")) {
            throw ApiException.badRequest("all can only be true.");
        }
        return manager.purgeAll();
    }
}
