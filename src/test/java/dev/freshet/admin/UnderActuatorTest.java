package dev.freshet.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.database.Preparer;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Visitor;
import jakarta.persistence.EntityManagerFactory;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The dashboard and the API inside an application. */
class UnderActuatorTest {
    static final String ROOT = "/actuator/freshet";

    @RestController
    @EnableAutoConfiguration(
            excludeName = {
                "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
                "org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration"
            })
    static class Application {
        private final JdbcTemplate sql;

        Application(JdbcTemplate sql) {
            this.sql = sql;
        }

        @GetMapping("/note")
        String note() {
            return sql.queryForObject("select body from note where id = 1", String.class);
        }
    }

    @Test
    void theEndpointServesTheDashboardAndTheApi() throws SQLException {
        try (var db = new TestDatabase()) {
            db.commit("create table note (id int primary key, body text); insert into note values (1, 'one')");
            new Preparer(db).apply();
            try (ConfigurableApplicationContext application = start(db)) {
                var client =
                        new Visitor(application.getEnvironment().getRequiredProperty("local.server.port", int.class));
                await().atMost(Duration.ofSeconds(30))
                        .until(() -> client.get("/note").hit());

                assertThat(client.get(ROOT).hasStatus(302).header("Location")).endsWith(ROOT + "/index.html");
                assertThat(client.get(ROOT + "/index.html", "Accept", "text/html")
                                .shows("<title>Freshet")
                                .header("Content-Type"))
                        .startsWith("text/html");
                assertThat(client.get(ROOT + "/app.js").hasStatus(200).header("Content-Type"))
                        .startsWith("text/javascript");
                client.get(ROOT + "/api/explain?url=/note")
                        .shows("\"cached\":true")
                        .shows("public.note");
                client.get(ROOT + "/api/audit").shows("freshShare");
                client.get(ROOT + "/api/drops", "X-Forwarded-For", "192.0.2.1").hasStatus(403);
                client.get(ROOT + "/api/drops", "X-Forwarded-For", "127.0.0.1, 192.0.2.1")
                        .hasStatus(403);
                client.get(ROOT + "/api/drops", "X-Forwarded-Proto", "https").hasStatus(403);
                client.post(
                                ROOT + "/api/purge",
                                "{\"all\": true}",
                                "Content-Type",
                                "application/json",
                                "Origin",
                                "http://other.example")
                        .hasStatus(403);
                // The controller negotiates by Accept, so explain's request stored a variant of its own.
                assertThat(application.getBean(PageStore.class).all())
                        .allSatisfy(
                                page -> assertThat(page.resource().url().path()).isEqualTo("/note"))
                        .extracting(Page::variant)
                        .hasSize(2)
                        .doesNotHaveDuplicates();
                client.post(ROOT + "/api/purge", "{\"all\": true}", "Content-Type", "application/json")
                        .shows("{\"purged\":2}");
                await().untilAsserted(() -> client.get(ROOT + "/api/drops").shows("\"cause\":\"purged\""));
                client.get(ROOT + "/api/status").shows("\"durable\":false");
                client.get("/api/status").hasStatus(404);
                assertThat(application.getBeansOfType(EntityManagerFactory.class))
                        .isEmpty();
            }
        }
    }

    static ConfigurableApplicationContext start(TestDatabase db) {
        return new SpringApplicationBuilder(Application.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.forward-headers-strategy=framework",
                        "spring.datasource.url=" + db.jdbcUrl(),
                        "spring.datasource.username=postgres",
                        "management.endpoints.web.exposure.include=freshet")
                .run();
    }
}
