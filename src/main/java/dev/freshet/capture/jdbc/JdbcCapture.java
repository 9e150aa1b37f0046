package dev.freshet.capture.jdbc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.capture.session.Routines;
import dev.freshet.catalog.Catalog;
import dev.freshet.core.Ticker;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/** Wraps connections so that an observer hears of each statement before it runs. */
public final class JdbcCapture {
    /** Marks a wrapped connection, so that a data source on top of another does not wrap it again. */
    interface Watched {}

    private final Observer observer;
    private final Routines routines;
    private final Predicate<String> followed;
    private final Ticker ticker;
    private final Cache<BaseConnection, JdbcSession> sessions =
            Caffeine.newBuilder().weakKeys().build();

    /** {@code followed} tells from a JDBC URL whether it leads to the database that Freshet follows. */
    public JdbcCapture(
            Observer observer, Supplier<@Nullable Catalog> catalog, Predicate<String> followed, Ticker ticker) {
        this.observer = observer;
        this.routines = new Routines(catalog);
        this.followed = followed;
        this.ticker = ticker;
    }

    public Connection watch(Connection connection) {
        return connection instanceof Watched
                ? connection
                : proxy(Connection.class, new WatchedConnection(connection, this));
    }

    /** A session outlives each loan from the pool, so it is kept by the driver's own connection. */
    JdbcSession sessionOf(BaseConnection driver) throws SQLException {
        JdbcSession session = sessions.getIfPresent(driver);
        if (session == null) {
            boolean ours = followed.test(driver.getMetaData().getURL());
            session = new JdbcSession(ours, routines, observer, ticker);
            sessions.put(driver, session);
        }
        return session;
    }

    void unreadable(CaptureReason reason, String detail) {
        observer.observe(new Observation.Unreadable(reason, detail));
    }

    static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(
                JdbcCapture.class.getClassLoader(), new Class<?>[] {type, Watched.class}, handler));
    }

    /** Makes the call on what was wrapped. A wrapper equals only itself. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable Object forward(Object proxy, Object target, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("equals")) {
            return proxy == arguments[0];
        }
        if (method.getName().equals("unwrap") && ((Class<?>) arguments[0]).isInstance(proxy)) {
            return proxy;
        }
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }
}
