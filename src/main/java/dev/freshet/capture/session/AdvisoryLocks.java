package dev.freshet.capture.session;

import com.google.common.base.Ascii;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts a connection's advisory locks, which outlast its transactions. A try that failed counts as a lock, and so
 * does a statement that could not be read.
 */
final class AdvisoryLocks {
    private static final Set<String> TAKE = Set.of(
            "pg_advisory_lock", "pg_advisory_lock_shared", "pg_try_advisory_lock", "pg_try_advisory_lock_shared");
    private static final Set<String> RELEASE = Set.of("pg_advisory_unlock", "pg_advisory_unlock_shared");

    private long held;

    void follow(@Nullable Command command) {
        if (!(command instanceof Command.Plain plain)) {
            held += command == null || command instanceof Command.Opaque ? 1 : 0;
        } else if (plain.calls().contains("pg_advisory_unlock_all")) {
            held = 0;
        } else {
            long change = 0;
            for (String call : plain.calls()) {
                change += TAKE.contains(call) ? 1 : RELEASE.contains(call) ? -1 : 0;
            }
            // One call over a table takes a lock for each row.
            boolean many = change > 0 && Ascii.toLowerCase(plain.sql()).contains("from");
            held = Math.max(0, held + (many ? Integer.MAX_VALUE : change));
        }
    }

    boolean mayBeHeld() {
        return held > 0;
    }
}
