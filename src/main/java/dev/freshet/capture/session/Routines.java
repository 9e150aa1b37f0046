package dev.freshet.capture.session;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.lexer.Lexer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What calling the database's own functions may do to a connection. One instance serves every connection. */
public final class Routines {
    private static final Pattern SETS = Pattern.compile(
            "\\b(?:set_config\\s*+\\(\\s*+'*+|(?:re)?set\\s++(?:local\\s++|session\\s++)?\"?)"
                    + "(search_path|schema\\s++'|role\\b(?!\"?\\s*+=)|authorization|session_authorization)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern SETS_ANY =
            Pattern.compile("\\bset_config\\s*+\\(\\s*+[^'\\s]|\\breset\\s++all\\b", Pattern.CASE_INSENSITIVE);
    private static final Pattern CALL = Pattern.compile("(?<![\\w$])([\\w$]++)\"?\\s*+\\(");

    private record Summary(@Nullable Catalog catalog, Set<String> writers, Map<String, Set<String>> setters) {}

    private final Supplier<@Nullable Catalog> catalogs;
    private volatile Summary summary = new Summary(null, Set.of(), Map.of());

    public Routines(Supplier<@Nullable Catalog> catalogs) {
        this.catalogs = catalogs;
    }

    @Nullable
    Catalog catalog() {
        return catalogs.get();
    }

    boolean mayWrite(Set<String> calls) {
        if (calls.isEmpty()) {
            return false;
        }
        Summary known = summary();
        return known.catalog() == null || calls.stream().anyMatch(known.writers()::contains);
    }

    Set<String> settingsChangedBy(Set<String> calls) {
        Map<String, Set<String>> setters =
                calls.isEmpty() ? Map.of() : summary().setters();
        return setters.isEmpty() ? Set.of() : changedBy(calls, setters);
    }

    /** The settings that procedural code names in a SET or a {@code set_config}, in dynamic SQL too. */
    static Set<String> settingsChangedBy(String source) {
        if (SETS_ANY.matcher(source).find()) {
            return Set.of(Settings.SEARCH_PATH, Settings.ROLE);
        }
        return SETS.matcher(source)
                .results()
                .map(match -> Lexer.fold(match.group(1)))
                .map(word ->
                        word.startsWith("search") || word.startsWith("schema") ? Settings.SEARCH_PATH : Settings.ROLE)
                .collect(Collectors.toSet());
    }

    /** While the catalog is being reloaded, the last one stands in. */
    @SuppressWarnings("ReferenceEquality")
    private Summary summary() {
        Catalog catalog = catalogs.get();
        Summary known = summary;
        if (catalog != null && catalog != known.catalog()) {
            known = summarise(catalog);
            summary = known;
        }
        return known;
    }

    private static Summary summarise(Catalog catalog) {
        Set<String> writers = new HashSet<>();
        Map<String, Set<String>> setters = new HashMap<>();
        Map<String, Set<String>> callees = new HashMap<>();
        catalog.functions().forEach((name, overloads) -> {
            for (Routine routine : name.schema().equals("pg_catalog") ? List.<Routine>of() : overloads) {
                if (routine.volatility() == Routine.Volatility.VOLATILE) {
                    writers.add(name.name());
                }
                String body = routine.body();
                if (body != null) {
                    add(setters, name.name(), settingsChangedBy(body));
                    add(
                            callees,
                            name.name(),
                            CALL.matcher(body)
                                    .results()
                                    .flatMap(call -> Stream.of(call.group(1), Lexer.fold(call.group(1))))
                                    .toList());
                }
            }
        });
        for (boolean grew = !setters.isEmpty(); grew; ) {
            grew = false;
            for (var caller : callees.entrySet()) {
                grew |= add(setters, caller.getKey(), changedBy(caller.getValue(), setters));
            }
        }
        return new Summary(catalog, writers, setters);
    }

    private static Set<String> changedBy(Set<String> calls, Map<String, Set<String>> setters) {
        Set<String> settings = new HashSet<>();
        calls.forEach(call -> settings.addAll(setters.getOrDefault(call, Set.of())));
        return settings;
    }

    private static boolean add(Map<String, Set<String>> map, String key, Collection<String> values) {
        return !values.isEmpty()
                && map.computeIfAbsent(key, absent -> new HashSet<>()).addAll(values);
    }
}
