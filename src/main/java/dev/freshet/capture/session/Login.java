package dev.freshet.capture.session;

import com.google.common.collect.Maps;
import dev.freshet.catalog.Catalog;
import dev.freshet.row.Cell;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection's settings are until it changes them, and again after RESET: those that it asked for when it
 * connected, else its role's. A connection that is older than the first catalog to list its role takes that one's.
 *
 * <p>Catalogs lag behind the database, so when a later one gives another default, the connection may have either.
 */
final class Login {
    private final String user;
    private final Map<String, String> requested;
    private final Routines routines;
    private @Nullable Map<String, String> ofRole;
    private @Nullable Catalog seen;

    Login(String user, Map<String, String> requested, Routines routines) {
        this.user = user;
        this.requested = requested;
        this.routines = routines;
        defaults();
    }

    /** The role's defaults on which all catalogs so far agree. It is the same object until there is news. */
    @SuppressWarnings("ReferenceEquality") // Every statement asks, and comparing catalogs is slow.
    Map<String, String> defaults() {
        Catalog catalog = routines.catalog();
        Catalog.Role role =
                catalog == null || catalog == seen ? null : catalog.roles().get(user);
        seen = catalog;
        if (role != null && ofRole == null) {
            ofRole = role.settings();
        } else if (role != null && ofRole != null && !role.settings().entrySet().containsAll(ofRole.entrySet())) {
            ofRole = Map.copyOf(Maps.difference(ofRole, role.settings()).entriesInCommon());
        }
        return ofRole == null ? Map.of() : ofRole;
    }

    Cell initial(String name) {
        String value = name.equals(Settings.SESSION_USER) ? user : requested.get(name);
        if (value == null) {
            value = defaults().get(name);
        }
        if (value == null) {
            value = Settings.USUAL.get(name);
        }
        return value == null ? Cell.UNKNOWN : new Cell.Text(value);
    }
}
