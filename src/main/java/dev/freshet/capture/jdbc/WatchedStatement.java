package dev.freshet.capture.jdbc;

import dev.freshet.footprint.Query.Parameter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.Parser;

/** Remembers a statement's text and parameters until it is executed. */
final class WatchedStatement implements InvocationHandler {
    private final Statement target;
    private final Object[] preparedWith;
    private final WatchedConnection connection;
    private final Object connectionProxy;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<String> batch = new ArrayList<>();

    WatchedStatement(Statement target, Object[] preparedWith, WatchedConnection connection, Object connectionProxy) {
        this.target = target;
        this.preparedWith = preparedWith;
        this.connection = connection;
        this.connectionProxy = connectionProxy;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
        Object[] arguments = given == null ? new Object[0] : given;
        JdbcSession.Call call = () -> JdbcCapture.forward(proxy, target, method, arguments);
        String name = method.getName();
        if (name.startsWith("execute") && name.endsWith("Batch")) {
            // A batch only writes, so the values of its rows do not matter.
            String sql = batch.isEmpty() ? sql(preparedWith, true) : String.join("\n;", batch);
            batch.clear();
            return connection.execute(sql, Collections.nCopies(parameters.size(), JdbcValues.UNKNOWN), call);
        }
        if (name.startsWith("execute")) {
            return arguments.length == 0
                    ? connection.execute(sql(preparedWith, true), List.copyOf(parameters), call)
                    : connection.execute(sql(arguments, false), List.of(), call);
        }
        Object result = call.run();
        if (name.startsWith("set") && method.getDeclaringClass() == PreparedStatement.class) {
            int index = (int) arguments[0];
            while (parameters.size() < index) {
                parameters.add(JdbcValues.UNKNOWN);
            }
            BaseConnection driver = connection.driver();
            parameters.set(index - 1, JdbcValues.of(name, arguments, driver != null && driver.getStringVarcharFlag()));
        } else if (name.equals("addBatch") && arguments.length == 1) {
            batch.add(sql(arguments, false));
        } else if (name.equals("clearBatch")) {
            batch.clear();
        }
        return name.equals("getConnection") ? connectionProxy : result;
    }

    /** The text that the driver sends for a call with these arguments: JDBC's escapes replaced, each {@code ?} numbered. */
    private String sql(Object[] arguments, boolean placeholders) {
        BaseConnection driver = connection.driver();
        if (driver == null || arguments.length == 0 || !(arguments[0] instanceof String sql)) {
            return "";
        }
        if (sql.length() > JdbcSession.MAX_LENGTH) {
            return sql;
        }
        boolean standard = driver.getStandardConformingStrings();
        try {
            String plain = sql.indexOf('{') < 0 ? sql : Parser.replaceProcessing(sql, true, standard);
            return Parser.parseJdbcSql(plain, standard, placeholders, false, false, true).stream()
                    .map(query -> query.nativeSql)
                    .collect(Collectors.joining("\n;"));
        } catch (SQLException malformed) {
            return sql;
        }
    }
}
