package dev.freshet.admin.history.jpa;

import com.google.common.base.Throwables;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.freshet.admin.history.Archive;
import dev.freshet.admin.history.DropQuery;
import dev.freshet.admin.history.DropRecord;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.database.Database;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.criteria.Predicate;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.hibernate.jpa.HibernatePersistenceConfiguration;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.domain.Specification;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionTemplate;

/** The archive in an H2 file or a PostgreSQL schema. Opening one migrates it. */
public final class JpaArchive implements Archive {
    private static final int TIMEOUT_SECONDS = 20;

    private final HikariDataSource connections;
    private final EntityManagerFactory entities;
    private final TransactionTemplate transactions;
    private final DropRows rows;

    private JpaArchive(HikariDataSource connections, String schema) {
        this.connections = connections;
        entities = new HibernatePersistenceConfiguration("freshet-history")
                .defaultSchema('"' + schema + '"')
                .managedClass(DropRow.class)
                .property("jakarta.persistence.nonJtaDataSource", connections)
                .property("jakarta.persistence.validation.mode", "none")
                .property("hibernate.hbm2ddl.auto", "none")
                .property("hibernate.cache.use_second_level_cache", false)
                .property("hibernate.jdbc.batch_size", 500)
                .createEntityManagerFactory();
        transactions = new TransactionTemplate(new JpaTransactionManager(entities));
        transactions.setTimeout(TIMEOUT_SECONDS);
        var repositories = new JpaRepositoryFactory(SharedEntityManagerCreator.createSharedEntityManager(entities));
        repositories.setBeanClassLoader(JpaArchive.class.getClassLoader());
        rows = repositories.getRepository(DropRows.class);
    }

    /** In {@code history.mv.db}, which H2 locks while it is open. */
    public static Archive inFolder(Path folder, String schema) {
        String file = folder.toAbsolutePath().resolve("history").toString();
        if (file.contains(";")) {
            throw new SetupException("H2 cannot use a path with a semicolon; choose another --data-dir.");
        }
        var pool = new HikariConfig();
        pool.setDriverClassName("org.h2.Driver");
        // With retry, a reader that is interrupted does not close the file for the writer.
        pool.setJdbcUrl("jdbc:h2:retry:" + file + ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0");
        try {
            return open(pool, schema);
        } catch (RuntimeException e) {
            String why = String.valueOf(Throwables.getRootCause(e));
            throw new SetupException(
                    "Free " + file + ".mv.db, make room for it, or move it away to start afresh. It cannot be used: "
                            + why,
                    e);
        }
    }

    public static Archive inPostgres(Database database, String schema) {
        var pool = new HikariConfig();
        pool.setJdbcUrl(database.jdbcUrl());
        pool.setDataSourceProperties(database.properties());
        pool.addDataSourceProperty("socketTimeout", String.valueOf(2 * TIMEOUT_SECONDS));
        pool.addDataSourceProperty("ApplicationName", "freshet-history");
        return open(pool, schema);
    }

    private static Archive open(HikariConfig pool, String schema) {
        pool.setPoolName("freshet-history");
        pool.setThreadFactory(Threads.named("history-pool"));
        pool.setMaximumPoolSize(3);
        pool.setMinimumIdle(1);
        pool.setConnectionTimeout(Duration.ofSeconds(5).toMillis());
        var connections = new HikariDataSource(pool);
        try {
            Flyway.configure(JpaArchive.class.getClassLoader())
                    .dataSource(connections)
                    .schemas(schema)
                    .locations("classpath:dev/freshet/admin/migration")
                    .failOnMissingLocations(true)
                    .placeholders(Map.of("persistence", isFollowed(connections) ? "unlogged" : ""))
                    .load()
                    .migrate();
            return new JpaArchive(connections, schema);
        } catch (RuntimeException | LinkageError e) {
            connections.close();
            throw e;
        }
    }

    /** Asks the database itself, since two URLs can name the same one. */
    private static boolean isFollowed(DataSource source) {
        try (Connection connection = source.getConnection();
                var statement = connection.createStatement()) {
            return connection.getMetaData().getDatabaseProductName().equals("PostgreSQL")
                    && statement
                            .executeQuery("select from pg_publication where pubname = 'freshet'")
                            .next();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void append(List<DropRecord> drops) {
        transactions.executeWithoutResult(
                unused -> rows.saveAll(drops.stream().map(DropRow::new).toList()));
    }

    @Override
    public List<DropRecord> find(DropQuery query, Instant notBefore) {
        List<DropRow> found = transactions.execute(unused -> rows.findBy(
                matching(query, notBefore),
                matches -> matches.sortBy(Sort.by("id").descending())
                        .limit(query.limit())
                        .all()));
        return found.stream().map(DropRow::drop).toList();
    }

    @Override
    public void trim(Instant notBefore, int maxRows) {
        transactions.executeWithoutResult(unused -> {
            rows.deleteOlderThan(notBefore);
            if (rows.count() > maxRows) {
                rows.newestIds(PageRequest.of(maxRows, 1)).forEach(rows::deleteUpTo);
            }
        });
    }

    @Override
    public void close() {
        try (connections) {
            entities.close();
        }
    }

    private static Specification<DropRow> matching(DropQuery query, Instant notBefore) {
        return (row, select, is) -> {
            List<Predicate> all = new ArrayList<>(List.of(
                    is.greaterThan(row.get("id"), query.after()),
                    is.lessThan(row.get("id"), query.before()),
                    is.greaterThanOrEqualTo(row.get("droppedAt"), notBefore)));
            if (!query.eurl().isEmpty()) {
                all.add(is.equal(row.get("eurl"), query.eurl()));
            }
            if (!query.cause().isEmpty()) {
                all.add(is.equal(row.get("cause"), query.cause()));
            }
            if (!query.text().isEmpty()) {
                all.add(is.like(row.get("words"), "%" + query.text().replaceAll("[!%_]", "!$0") + "%", '!'));
            }
            return is.and(all);
        };
    }
}
