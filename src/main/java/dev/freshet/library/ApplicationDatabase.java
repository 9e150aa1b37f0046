package dev.freshet.library;

import dev.freshet.core.SetupException;
import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.ObjectProvider;

/** The database to follow: {@code freshet.database}, or else that of the application's primary data source. */
final class ApplicationDatabase implements Database {
    private static final int MAX_WRAPPERS = 8;

    private final @Nullable String configured;
    private final ObjectProvider<DataSource> dataSources;

    ApplicationDatabase(@Nullable String configured, ObjectProvider<DataSource> dataSources) {
        this.configured = configured;
        this.dataSources = dataSources;
    }

    @Override
    public String jdbcUrl() {
        return DatabaseUrl.parse(url()).jdbcUrl();
    }

    @Override
    public Properties properties() {
        Properties properties = DatabaseUrl.parse(url()).properties();
        if (configured == null) {
            if (setting("dataSourceProperties", "connectionProperties") instanceof Properties more) {
                more.stringPropertyNames().stream()
                        .filter(name -> name.startsWith("ssl")
                                || name.startsWith("socketFactory")
                                || name.equals("user")
                                || name.equals("password"))
                        .forEach(name -> properties.setProperty(name, more.getProperty(name)));
            }
            if (setting("username", "user") instanceof String user) {
                properties.setProperty("user", user);
            }
            if (setting("password") instanceof String password) {
                properties.setProperty("password", password);
            }
        }
        return properties;
    }

    /** Whether a connection's URL leads here. The primary data source may take another way, such as through a pooler. */
    boolean isAt(String url) {
        try {
            String ours = jdbcUrl();
            String theirs = DatabaseUrl.parse(url).jdbcUrl();
            String primary = primaryUrl();
            return theirs.equals(ours)
                    || (primary != null
                            && theirs.equals(DatabaseUrl.parse(primary).jdbcUrl())
                            && theirs.endsWith(ours.substring(ours.lastIndexOf('/'))));
        } catch (SetupException unknown) {
            return false;
        }
    }

    private String url() {
        String url = configured == null ? primaryUrl() : configured;
        if (url == null) {
            throw new SetupException(
                    "No primary data source has a PostgreSQL URL; set freshet.database to the database to follow.");
        }
        return url;
    }

    private @Nullable String primaryUrl() {
        return setting("jdbcUrl", "url") instanceof String url && url.startsWith("jdbc:postgresql:") ? url : null;
    }

    /** Pools name their settings differently, and have no interface in common. */
    private @Nullable Object setting(String... names) {
        Object source = dataSources.getIfUnique();
        for (int depth = 0; source != null && depth < MAX_WRAPPERS; depth++) {
            Object value = property(source, names);
            if (value != null) {
                return value;
            }
            source = property(source, "targetDataSource", "dataSource");
        }
        return null;
    }

    private static @Nullable Object property(Object bean, String... names) {
        BeanWrapper wrapper = new BeanWrapperImpl(bean);
        for (String name : names) {
            try {
                Object value = wrapper.isReadableProperty(name) ? wrapper.getPropertyValue(name) : null;
                if (value != null) {
                    return value;
                }
            } catch (BeansException refused) {
                // Some pools do not give their password away.
            }
        }
        return null;
    }
}
