package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Who may use the dashboard and the API, and what they show.
 *
 * @param token The secret that every request to the admin port must bring, as a bearer token or as the password of
 *     basic authentication. It is required unless the port is on loopback.
 * @param allowedHosts Names, besides localhost and IP addresses, by which a browser may reach the admin port.
 * @param showValues Whether row values, the parameters of SQL and the access log's query strings are shown.
 * @param accessLog A file that gets one line of JSON for each request. Unset, there is no access log.
 * @param accessLogSize The size at which the access log is renamed to end in .1, in place of the one before.
 */
@ConfigurationProperties("freshet.admin")
public record AdminProperties(
        @Nullable String token,
        @DefaultValue List<String> allowedHosts,
        @DefaultValue("false") boolean showValues,
        @Nullable Path accessLog,
        @DefaultValue("100MB") DataSize accessLogSize) {
    private static final Pattern TOKEN = Pattern.compile("[!-~]{12,1024}");

    public AdminProperties {
        if (token != null && !TOKEN.matcher(token).matches()) {
            throw new SetupException("freshet.admin.token must be 12 to 1024 ASCII characters without spaces;"
                    + " \"openssl rand -hex 16\" makes one.");
        }
        if (accessLogSize.toKilobytes() < 1) {
            throw new IllegalArgumentException("access-log-size must be at least 1KB");
        }
    }

    /** Leaves out the token. */
    @Override
    public String toString() {
        return "AdminProperties[allowedHosts=" + allowedHosts + ", showValues=" + showValues + "]";
    }
}
