package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * What the cache holds, and for how long.
 *
 * @param memory The most that stored pages may take, and again the index of what they read. By default, a quarter of the Java heap.
 * @param directory Whether tracked pages are also kept as static files, under pages in the data directory.
 * @param clockLifetime How long a page lives if its SQL reads the clock, as now() does.
 * @param narrowJoins Whether Freshet asks the database for the keys of a page's joins, to drop it less often.
 */
@ConfigurationProperties("freshet.cache")
public record CacheProperties(
        @Nullable DataSize memory,
        @DefaultValue("true") boolean directory,
        @DefaultValue("1s") Duration clockLifetime,
        @DefaultValue("true") boolean narrowJoins) {

    public CacheProperties {
        if (memory != null && memory.toBytes() <= 0) {
            throw new SetupException("freshet.cache.memory must be above zero, such as 512MB.");
        }
        if (clockLifetime.isNegative()) {
            throw new SetupException(
                    "freshet.cache.clock-lifetime cannot be negative; use 0s to leave such pages uncached.");
        }
    }

    public long memoryBytes() {
        return memory == null ? Runtime.getRuntime().maxMemory() / 4 : memory.toBytes();
    }
}
