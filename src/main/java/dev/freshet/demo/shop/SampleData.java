package dev.freshet.demo.shop;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The shop's tables and their first rows. */
public final class SampleData {
    /** Products have the ids from 1 to this. */
    public static final int PRODUCTS = 3000;

    private SampleData() {}

    /** Adds each part that the database lacks, in one transaction, and leaves those that it has as they are. */
    public static void install(Connection connection) throws SQLException, IOException {
        try (var statement = connection.createStatement()) {
            if (hasNoTable(statement, "")) {
                statement.execute("begin;" + script("schema.sql") + script("rows.sql")
                        + "analyze category, product, review; commit");
            }
            if (hasNoTable(statement, " and tablename in ('town', 'store')")) {
                statement.execute("begin;" + script("stores.sql") + "analyze town, store; commit");
            }
        }
    }

    private static boolean hasNoTable(Statement statement, String condition) throws SQLException {
        try (ResultSet found =
                statement.executeQuery("select 1 from pg_tables where schemaname = 'public'" + condition)) {
            return !found.next();
        }
    }

    private static String script(String name) throws IOException {
        return Resources.toString(Resources.getResource(SampleData.class, name), StandardCharsets.UTF_8);
    }
}
