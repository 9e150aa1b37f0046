package dev.freshet.capture.session;

import dev.freshet.catalog.Catalog;
import dev.freshet.row.Cell;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection's settings are until it changes them, and again after RESET: those that it asked for when it
 * connected, else its role's. A connection that is older than the first catalog to list its role takes that one's.
 */
final class Login {
    private final String user;
    private final Map<String, String> requested;
    private final Routines routines;
    private @Nullable Map<String, String> ofRole;

    Login(String user, Map<String, String> requested, Routines routines) {
        this.user = user;
        this.requested = requested;
        this.routines = routines;
        resolve();
    }

    /** Whether the role's defaults are known by now. */
    boolean resolve() {
        if (ofRole == null) {
            Catalog catalog = routines.catalog();
            Catalog.Role role = catalog == null ? null : catalog.roles().get(user);
            ofRole = role == null ? null : role.settings();
        }
        return ofRole != null;
    }

    Cell initial(String name) {
        String value = name.equals(Settings.SESSION_USER) ? user : requested.get(name);
        if (value == null && resolve() && ofRole != null) {
            value = ofRole.get(name);
        }
        if (value == null) {
            value = Settings.USUAL.get(name);
        }
        return value == null ? Cell.UNKNOWN : new Cell.Text(value);
    }
}
