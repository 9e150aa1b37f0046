package dev.freshet.footprint;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of a connection that decides what a statement means. Null stands for "not known".
 *
 * @param role {@code current_user}
 * @param searchPath its entries, unquoted; {@code $user} is not yet replaced
 * @param timeZone as PostgreSQL reports it
 * @param standardStrings {@code standard_conforming_strings}
 * @param temporaryNames relations that this connection made in {@code pg_temp}, which hide others
 * @param customised whether it has set something else that can change how SQL reads, such as {@code
 *     transform_null_equals} or {@code array_nulls}
 */
public record Session(
        @Nullable String role,
        @Nullable List<String> searchPath,
        @Nullable String timeZone,
        boolean standardStrings,
        Set<String> temporaryNames,
        boolean customised) {}
