package dev.freshet.demo.shop;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;

/** The shop's tables and their first rows. */
public final class SampleData {
    /** Products have the ids from 1 to this. */
    public static final int PRODUCTS = 3000;

    private SampleData() {}

    /** Fills an empty database in one transaction, and leaves a filled one as it is. */
    public static void install(Connection connection) throws SQLException, IOException {
        try (var statement = connection.createStatement()) {
            try (ResultSet found = statement.executeQuery("select 1 from pg_tables where schemaname = 'public'")) {
                if (found.next()) {
                    return;
                }
            }
            statement.execute(
                    "begin;" + script("schema.sql") + script("rows.sql") + "analyze category, product, review; commit");
        }
    }

    private static String script(String name) throws IOException {
        return Resources.toString(Resources.getResource(SampleData.class, name), StandardCharsets.UTF_8);
    }
}
