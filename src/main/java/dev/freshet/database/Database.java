package dev.freshet.database;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** A way to reach one PostgreSQL database. Its text form never holds the password. */
public interface Database {
    /** A JDBC URL without a query. */
    String jdbcUrl();

    /** Driver properties: user, password, TLS. A fresh copy each time. */
    Properties properties();

    /** A new connection in auto-commit mode, outside any pool and past the tap. */
    default Connection connect() throws SQLException {
        return DriverManager.getConnection(jdbcUrl(), properties());
    }
}
