package dev.freshet.capture.session;

import dev.freshet.footprint.Session;
import dev.freshet.lexer.Lexer;
import dev.freshet.row.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of a connection's state that a rollback undoes: its settings and temporary relations. Immutable. */
final class Settings {
    static final String SEARCH_PATH = "search_path";
    static final String ROLE = "role";
    static final String SESSION_USER = "session_authorization";
    static final String TIME_ZONE = "timezone";
    static final String ENCODING = "client_encoding";
    static final String STANDARD_STRINGS = "standard_conforming_strings";
    static final String APPLICATION = "application_name";
    static final String DEFAULT_ISOLATION = "default_transaction_isolation";
    static final String ISOLATION = "transaction_isolation";

    /** Settings that change how SQL reads, with the values that the analyzer assumes. */
    static final Map<String, String> USUAL =
            Map.of("transform_null_equals", "off", "array_nulls", "on", "timezone_abbreviations", "Default");

    static final Set<String> FOLLOWED = Stream.concat(
                    USUAL.keySet().stream(),
                    Stream.of(
                            SEARCH_PATH,
                            ROLE,
                            SESSION_USER,
                            TIME_ZONE,
                            ENCODING,
                            STANDARD_STRINGS,
                            APPLICATION,
                            DEFAULT_ISOLATION))
            .collect(Collectors.toUnmodifiableSet());

    /** PostgreSQL spells these in its own way, so only its reports are believed. */
    private static final Set<String> REPORTED = Set.of(TIME_ZONE, ENCODING, STANDARD_STRINGS);

    private static final Pattern PATH_ENTRY = Pattern.compile("\"((?:[^\"]++|\"\")*+)\"|[^,\\s]++");
    private static final int MAX_VALUE_LENGTH = 16 * 1024;

    private final Login login;
    private final Map<String, Cell> current;
    private final Map<String, Cell> afterCommit;
    private final Set<String> temporary;
    private @Nullable Session session;
    private boolean oneSnapshot;
    private Map<String, String> defaultsOfSession = Map.of();
    private @Nullable List<String> requestIds;

    Settings(Login login) {
        this(login, Map.of(), Map.of(), Set.of());
    }

    private Settings(Login login, Map<String, Cell> current, Map<String, Cell> afterCommit, Set<String> temporary) {
        this.login = login;
        this.current = current;
        this.afterCommit = afterCommit;
        this.temporary = temporary;
    }

    /** A setting's value, or null if it is not known. */
    @Nullable
    String get(String name) {
        Cell value = current.getOrDefault(name, Cell.NULL);
        return (value.equals(Cell.NULL) ? login.initial(name) : value) instanceof Cell.Text text ? text.text() : null;
    }

    /** SET, where {@link Cell#NULL} stands for the default. */
    Settings set(String name, Cell value, boolean local) {
        if (!FOLLOWED.contains(name)) {
            return this;
        }
        boolean tooLong = value instanceof Cell.Text text && text.text().length() > MAX_VALUE_LENGTH;
        Settings changed = with(name, tooLong || REPORTED.contains(name) ? Cell.UNKNOWN : value, local);
        if (!name.equals(SESSION_USER)) {
            return changed;
        }
        // Whether a reset brings back a role that the connection started with differs between minor versions.
        Cell none = new Cell.Text("none");
        boolean certain = value instanceof Cell.Text
                || (value.equals(Cell.NULL) && login.initial(ROLE).equals(none));
        return changed.with(ROLE, certain ? none : Cell.UNKNOWN, local);
    }

    /** RESET ALL, which leaves the role alone. */
    Settings resetAll() {
        Settings changed = this;
        for (String name : FOLLOWED) {
            changed = name.equals(ROLE) || name.equals(SESSION_USER) ? changed : changed.set(name, Cell.NULL, false);
        }
        return changed;
    }

    Settings unknown() {
        Settings changed = this;
        for (String name : FOLLOWED) {
            changed = changed.with(name, Cell.UNKNOWN, false);
        }
        return changed;
    }

    /** These settings as the server says that they are; the same object if that is no news. */
    Settings reported(Map<String, Cell> reports, boolean inTransaction) {
        Settings changed = this;
        for (var report : reports.entrySet()) {
            if (!report.getValue().equals(current.get(report.getKey()))) {
                changed = changed.with(report.getKey(), report.getValue(), inTransaction);
            }
        }
        return changed;
    }

    Settings committed() {
        return current.equals(afterCommit) ? this : new Settings(login, afterCommit, afterCommit, temporary);
    }

    Set<String> temporary() {
        return temporary;
    }

    Settings withTemporary(Set<String> names) {
        return new Settings(login, current, afterCommit, Set.copyOf(names));
    }

    boolean defaultsToOneSnapshot() {
        // Every statement outside a block asks, and the answer changes only with the session.
        session();
        return oneSnapshot;
    }

    static boolean keepsOneSnapshot(@Nullable String isolation) {
        return !"read committed".equalsIgnoreCase(isolation) && !"read uncommitted".equalsIgnoreCase(isolation);
    }

    Session session() {
        Map<String, String> defaults = login.defaults();
        if (session != null && defaults.equals(defaultsOfSession)) {
            return session;
        }
        String role = get(ROLE);
        String path = get(SEARCH_PATH);
        Session built = new Session(
                "none".equals(role) ? get(SESSION_USER) : role == null ? null : Lexer.truncate(role),
                path == null ? null : entries(path),
                get(TIME_ZONE),
                !"off".equals(get(STANDARD_STRINGS)),
                temporary,
                USUAL.entrySet().stream().anyMatch(usual -> !usual.getValue().equalsIgnoreCase(get(usual.getKey()))));
        oneSnapshot = keepsOneSnapshot(get(DEFAULT_ISOLATION));
        session = built;
        defaultsOfSession = defaults;
        return built;
    }

    List<String> requestIds() {
        if (requestIds == null) {
            List<String> ids = new ArrayList<>();
            RequestIds.collect(Objects.requireNonNullElse(get(APPLICATION), ""), ids);
            requestIds = List.copyOf(ids);
        }
        return requestIds;
    }

    private Settings with(String name, Cell value, boolean local) {
        Map<String, Cell> now = plus(current, name, value);
        if (local) {
            return new Settings(login, now, afterCommit, temporary);
        }
        return new Settings(login, now, current.equals(afterCommit) ? now : plus(afterCommit, name, value), temporary);
    }

    private static Map<String, Cell> plus(Map<String, Cell> values, String name, Cell value) {
        Map<String, Cell> more = new HashMap<>(values);
        more.put(name, value);
        return more;
    }

    private static List<String> entries(String path) {
        return PATH_ENTRY
                .matcher(path)
                .results()
                .map(entry -> entry.group(1) == null
                        ? Lexer.fold(entry.group())
                        : Lexer.truncate(entry.group(1).replace("\"\"", "\"")))
                .filter(entry -> !entry.isEmpty())
                .toList();
    }
}
