package dev.freshet.admin;

import dev.freshet.admin.history.Archive;
import dev.freshet.admin.history.jpa.JpaArchive;
import dev.freshet.config.HistoryProperties;
import dev.freshet.core.SetupException;
import dev.freshet.database.DatabaseUrl;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Chooses where the history is kept. An application that embeds Freshet may lack what an archive needs. */
final class Archives {
    private static final List<String> NEEDED = List.of(
            "org.springframework.data.jpa.repository.JpaRepository",
            "org.hibernate.jpa.HibernatePersistenceConfiguration",
            "com.zaxxer.hikari.HikariDataSource",
            "org.flywaydb.core.Flyway");

    private Archives() {}

    /** What opens the archive; empty if the history is to stay in memory. */
    static Optional<Supplier<Archive>> opener(HistoryProperties history, @Nullable Path dataDir) {
        if (!history.durable()) {
            return Optional.empty();
        }
        if (history.database() != null) {
            if (!canUse("org.flywaydb.database.postgresql.PostgreSQLDatabaseType")) {
                throw new SetupException(
                        "freshet.history.database needs spring-boot-starter-data-jpa and flyway-database-postgresql.");
            }
            DatabaseUrl database = DatabaseUrl.parse(history.database());
            return Optional.of(() -> JpaArchive.inPostgres(database, history.schema()));
        }
        return dataDir != null && canUse("org.h2.Driver")
                ? Optional.of(() -> JpaArchive.inFolder(dataDir, history.schema()))
                : Optional.empty();
    }

    private static boolean canUse(String engine) {
        return Stream.concat(NEEDED.stream(), Stream.of(engine))
                .allMatch(name -> ClassUtils.isPresent(name, Archives.class.getClassLoader()));
    }
}
