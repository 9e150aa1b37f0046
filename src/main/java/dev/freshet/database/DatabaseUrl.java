package dev.freshet.database;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import dev.freshet.core.SetupException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A database's address, from a libpq URL or a JDBC URL. No message or text form shows its password. */
public final class DatabaseUrl implements Database {
    private static final int DEFAULT_PORT = 5432;

    /** The user part ends at the last {@code @} before the path, so a password may hold a bare one. */
    private static final Pattern URL = Pattern.compile(
            "(?<jdbc>jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>[^/]*))?@)?"
                    + "(?<hosts>[^/?@]*)(?:/(?<name>[^?@]*))?(?:\\?(?<query>.*))?",
            Pattern.CASE_INSENSITIVE);

    private static final Map<String, String> DRIVER_NAMES = Map.of(
            "application_name", "ApplicationName",
            "connect_timeout", "connectTimeout",
            "channel_binding", "channelBinding",
            "gssencmode", "gssEncMode",
            "sslnegotiation", "sslNegotiation");

    private static final Map<String, String> VARIABLES = Map.of(
            "PGUSER", "user",
            "PGPASSWORD", "password",
            "PGSSLMODE", "sslmode",
            "PGSSLROOTCERT", "sslrootcert");

    private final HostAndPort address;
    private final String name;
    private final Map<String, String> options;

    private DatabaseUrl(HostAndPort address, String name, Map<String, String> options) {
        this.address = address;
        this.name = name;
        this.options = Map.copyOf(options);
    }

    /**
     * Reads a URL. What it leaves out comes from PGUSER, PGPASSWORD, PGSSLMODE and PGSSLROOTCERT.
     *
     * @throws SetupException if it is not one
     */
    public static DatabaseUrl parse(String url) {
        return parse(url, System.getenv());
    }

    static DatabaseUrl parse(String url, Map<String, String> environment) {
        Matcher parts = URL.matcher(url.strip().replaceFirst("^jdbc:postgresql:(?!//)/?", "jdbc:postgresql:///"));
        if (!parts.matches()) {
            throw invalid("is not of the form postgresql://user:password@host:port/name"
                    + " (percent-encode any / ? or @ in a password or name)");
        }
        boolean jdbc = parts.group("jdbc") != null;
        Map<String, String> options = new HashMap<>(Map.of("connectTimeout", "10", "tcpKeepAlive", "true"));
        VARIABLES.forEach((variable, option) -> putIfGiven(options, option, environment.get(variable)));
        putIfGiven(options, "user", decode(parts.group("user"), false));
        putIfGiven(options, "password", decode(parts.group("password"), false));
        putIfGiven(options, "dbname", decode(parts.group("name"), jdbc));
        for (String pair : Splitter.on('&').omitEmptyStrings().split(Objects.toString(parts.group("query"), ""))) {
            List<String> sides = Splitter.on('=').limit(2).splitToList(pair);
            String key = decode(sides.get(0), jdbc);
            options.put(DRIVER_NAMES.getOrDefault(key, key), sides.size() == 2 ? decode(sides.get(1), jdbc) : "");
        }
        options.putIfAbsent("user", System.getProperty("user.name"));
        // The name is how doctor tells Freshet's connections from the site's.
        options.merge("ApplicationName", "freshet", (own, prefix) -> prefix + " " + own);
        HostAndPort address =
                address(decode(parts.group("hosts"), false), options.remove("host"), options.remove("port"));
        String name = Objects.requireNonNullElse(options.remove("dbname"), options.get("user"));
        return new DatabaseUrl(address, name, options);
    }

    private static HostAndPort address(String authority, @Nullable String host, @Nullable String port) {
        String named = Objects.requireNonNullElse(host, authority);
        if (named.contains(",")) {
            throw invalid("names several hosts: give the primary alone, or a name that follows it");
        }
        if (named.startsWith("/")) {
            throw invalid("names a Unix socket: give a host and port, such as 127.0.0.1:5432");
        }
        try {
            HostAndPort given = HostAndPort.fromString(authority).requireBracketsForIPv6();
            String chosen = Objects.requireNonNullElse(host, given.getHost());
            return HostAndPort.fromParts(
                    chosen.isEmpty() ? "localhost" : chosen,
                    port == null ? given.getPortOrDefault(DEFAULT_PORT) : Integer.parseInt(port));
        } catch (IllegalArgumentException e) {
            // The cause quotes the text, which may be a mistyped password.
            throw invalid("has a bad host or port: write host:5432, or [::1]:5432 for IPv6");
        }
    }

    private static void putIfGiven(Map<String, String> options, String key, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            options.put(key, value);
        }
    }

    private static String decode(@Nullable String text, boolean plusIsSpace) {
        try {
            return text == null
                    ? ""
                    : URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw invalid("has a stray %: write it as %25");
        }
    }

    private static SetupException invalid(String fault) {
        return new SetupException("The database URL " + fault + ".");
    }

    /** A name or an address, without brackets. */
    public String host() {
        return address.getHost();
    }

    public int port() {
        return address.getPort();
    }

    public String name() {
        return name;
    }

    @Override
    public String jdbcUrl() {
        return "jdbc:postgresql://" + address + "/" + java.net.URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    @Override
    public Properties properties() {
        Properties properties = new Properties();
        properties.putAll(options);
        return properties;
    }

    @Override
    public String toString() {
        return "postgresql://" + options.get("user") + "@" + address + "/" + name;
    }
}
