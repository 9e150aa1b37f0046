package dev.freshet.library;

import static org.awaitility.Awaitility.await;

import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Visitor;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import javax.sql.DataSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jetty.autoconfigure.servlet.JettyServletWebServerAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class AuditedApplicationTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    static volatile String banner = "open";

    @ImportAutoConfiguration({JettyServletWebServerAutoConfiguration.class, FreshetAutoConfiguration.class})
    static class Application {
        @Bean
        DataSource dataSource() {
            return new DriverManagerDataSource(db.jdbcUrl(), "postgres", "");
        }

        @Bean
        @SuppressWarnings("serial")
        HttpServlet page(DataSource source) {
            return new HttpServlet() {
                @Override
                protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
                    response.getWriter()
                            .print(new JdbcTemplate(source).queryForList("select name from shop") + " " + banner);
                }
            };
        }
    }

    @Test
    void theAuditorFindsAChangeOutsideTheDatabaseByItself() {
        db.commit("create table shop (name text primary key)");
        new Preparer(db).apply();
        try (var application = new SpringApplicationBuilder(Application.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.main.banner-mode=off",
                        "freshet.audit.interval=20ms")
                .run()) {
            Visitor client =
                    new Visitor(application.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
            await().atMost(Duration.ofSeconds(30)).until(() -> client.get("/").hit());

            banner = "closed";

            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> client.get("/").shows("closed"));
        }
    }
}
