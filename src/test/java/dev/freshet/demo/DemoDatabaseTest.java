package dev.freshet.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.core.SetupException;
import dev.freshet.demo.shop.SampleData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoDatabaseTest {
    @TempDir
    Path given;

    @Test
    void aFolderWorksAgainThoughItsServerWasNeverStopped() throws Exception {
        Connection forgottenPsql;
        try (Folder folder = Folder.open(given.resolve("with space"))) {
            forgottenPsql = DemoDatabase.start(folder).connect();
            SampleData.install(forgottenPsql);
            value(forgottenPsql, "update product set name = 'Kept' where id = 42 returning id");
            value(forgottenPsql, "select pg_create_logical_replication_slot('left_behind', 'pgoutput')");
        }
        // The library's own lock would have gone with a killed process.
        Files.delete(given.resolve("with space/demo-postgres/epg-lock"));

        try (Folder folder = Folder.open(given.resolve("with space"));
                DemoDatabase database = DemoDatabase.start(folder);
                Connection connection = database.connect()) {
            SampleData.install(connection);

            assertThat(forgottenPsql.isValid(5)).isFalse();
            assertThat(value(connection, "select name from product where id = 42"))
                    .isEqualTo("Kept");
            assertThat(value(connection, "select count(*) from pg_replication_slots"))
                    .isEqualTo("0");
            assertThat(value(connection, "show listen_addresses")).isEqualTo("127.0.0.1");
            Script script = new Script(3);
            try (var statement = connection.createStatement()) {
                for (int i = 0; i < 100; i++) {
                    assertThat(statement.executeUpdate(script.edit())).isEqualTo(1);
                }
            }
        }
    }

    @Test
    void onlyATemporaryFolderIsDeleted() throws Exception {
        Folder temporary = Folder.open(null);
        temporary.close();
        Folder.open(given).close();

        assertThat(temporary.path()).doesNotExist();
        assertThat(given).exists();
    }

    @Test
    void aFolderThatCannotBeUsedIsNamed() throws Exception {
        try (Folder first = Folder.open(given)) {
            assertThatThrownBy(() -> Folder.open(first.path()))
                    .isInstanceOf(SetupException.class)
                    .hasMessageStartingWith("Another demo is using " + given);
        }
        Path file = Files.createFile(given.resolve("file"));
        assertThatThrownBy(() -> Folder.open(file))
                .isInstanceOf(SetupException.class)
                .hasMessageStartingWith("The demo cannot write to " + file);
    }

    private static String value(Connection connection, String sql) throws SQLException {
        try (var statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            result.next();
            return result.getString(1);
        }
    }
}
