package dev.freshet.capture.jdbc;

import dev.freshet.capture.session.CaptureReason;
import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.QualifiedName;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/** One loan of a connection. Calls for which the driver sends SQL of its own are told to the session as that SQL. */
final class WatchedConnection implements InvocationHandler {
    private final Connection target;
    private final JdbcCapture capture;
    private @Nullable BaseConnection driver;
    private @Nullable JdbcSession session;
    private boolean poolWillReset;

    WatchedConnection(Connection target, JdbcCapture capture) {
        this.target = target;
        this.capture = capture;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
        Object[] arguments = given == null ? new Object[0] : given;
        JdbcSession.Call call = () -> JdbcCapture.forward(proxy, target, method, arguments);
        switch (method.getName()) {
            case "createStatement", "prepareStatement", "prepareCall" -> {
                Statement statement = (Statement) Objects.requireNonNull(call.run());
                if (statement instanceof JdbcCapture.Watched) {
                    return statement;
                }
                attach();
                return JdbcCapture.proxy(
                        method.getReturnType(), new WatchedStatement(statement, arguments, this, proxy));
            }
            case "commit" -> {
                return control("commit", call);
            }
            case "setAutoCommit" -> {
                boolean commits = arguments[0].equals(true) && driver != null && !JdbcSession.isIdle(driver);
                return commits ? control("commit", call) : call.run();
            }
            case "rollback" -> {
                return control(arguments.length == 0 ? "rollback" : "rollback to " + name(arguments[0]), call);
            }
            case "setSavepoint" -> {
                attach();
                // Its name is known only afterwards, but the transaction that it may open must be dated before.
                Object savepoint = run("", List.of(), call);
                return savepoint == null ? null : control("savepoint " + name(savepoint), () -> savepoint);
            }
            case "releaseSavepoint" -> {
                return control("release " + name(arguments[0]), call);
            }
            case "setTransactionIsolation" -> {
                poolWillReset = true;
                attach();
                boolean older = (int) arguments[0] > Connection.TRANSACTION_READ_COMMITTED;
                return control(
                        "set default_transaction_isolation = " + (older ? "serializable" : "'read committed'"), call);
            }
            case "setSchema" -> {
                poolWillReset = true;
                attach();
                String path = arguments[0] instanceof String schema ? QualifiedName.quote(schema) : "default";
                return run("set search_path = " + path, List.of(), call);
            }
            case "getSchema", "getTransactionIsolation" -> {
                return run("", List.of(), call);
            }
            case "unwrap" -> {
                if (!((Class<?>) arguments[0]).isInstance(proxy)) {
                    capture.unreadable(CaptureReason.CONNECTION_UNREADABLE, "the application unwrapped the connection");
                }
                return call.run();
            }
            case "close" -> {
                if (session != null && driver != null && (poolWillReset || !JdbcSession.isIdle(driver))) {
                    session.doubt();
                }
                session = null;
                driver = null;
                return call.run();
            }
            default -> {
                return call.run();
            }
        }
    }

    @Nullable
    BaseConnection driver() {
        return driver;
    }

    /** Runs a statement of the application's. */
    @Nullable
    Object execute(String sql, List<Parameter> parameters, JdbcSession.Call call) throws Throwable {
        if (session == null) {
            capture.unreadable(CaptureReason.OTHER_DATABASE, "a data source that is not PostgreSQL's");
        }
        return run(sql, parameters, call);
    }

    private @Nullable Object run(String sql, List<Parameter> parameters, JdbcSession.Call call) throws Throwable {
        return session == null || driver == null ? call.run() : session.run(driver, sql, parameters, true, call);
    }

    private @Nullable Object control(String sql, JdbcSession.Call call) throws Throwable {
        return session == null || driver == null ? call.run() : session.run(driver, sql, List.of(), false, call);
    }

    /** Not done before it is needed, since it makes a lazy data source take a connection. */
    private void attach() throws SQLException {
        if (session == null && target.isWrapperFor(BaseConnection.class)) {
            driver = target.unwrap(BaseConnection.class);
            session = capture.sessionOf(driver);
        }
    }

    private static String name(Object savepoint) throws SQLException {
        try {
            return QualifiedName.quote(((Savepoint) savepoint).getSavepointName());
        } catch (SQLException unnamed) {
            return "jdbc_savepoint_" + ((Savepoint) savepoint).getSavepointId();
        }
    }
}
