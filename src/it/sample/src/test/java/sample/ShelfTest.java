package sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.api.Freshet;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.ClassUtils;

class ShelfTest {
    static final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static EmbeddedPostgres postgres;
    static JdbcTemplate outsider;
    static ConfigurableApplicationContext application;

    @BeforeAll
    static void start() throws Exception {
        postgres = EmbeddedPostgres.builder()
                .setServerConfig("wal_level", "logical")
                .setServerConfig("synchronous_commit", "on")
                .start();
        outsider = new JdbcTemplate(postgres.getPostgresDatabase());
        outsider.execute("create table book(id bigint primary key, title text);"
                + " insert into book select n, 'Old' from generate_series(1, 9) n");
        application = SpringApplication.run(
                Shelf.class,
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres"),
                "--spring.security.user.password=secret",
                "--freshet.library.prepare=true",
                "--freshet.consistency=strict");
        await().atMost(Duration.ofSeconds(60)).until(application.getBean(Freshet.class)::isReady);
    }

    @AfterAll
    static void stop() throws Exception {
        application.close();
        postgres.close();
    }

    @ParameterizedTest
    @CsvSource({"/jpa/, 1", "/jdbc/, 3", "/elsewhere/, 5"})
    void aCommitDropsOnlyItsPage(String route, int id) throws Exception {
        // Reads on another thread carry no id, so their route has to show them twice.
        for (int page : new int[] {id, id + 1, id, id + 1}) {
            get(route + page);
        }
        assertThat(cacheStatus(get(route + id))).isEqualTo("freshet; hit");

        outsider.update("update book set title = 'New' where id = ?", id);

        assertThat(get(route + id).body()).isEqualTo("New");
        assertThat(cacheStatus(get(route + (id + 1)))).isEqualTo("freshet; hit");
    }

    @Test
    void springSecurityKeepsItsSay() throws Exception {
        String[] signedIn = {"Authorization", "Basic " + Base64.getEncoder().encodeToString("user:secret".getBytes())};
        assertThat(get("/jpa/9", signedIn).body()).isEqualTo("Old for user");
        assertThat(get("/jpa/9").body()).isEqualTo("Old");

        HttpResponse<String> hit = get("/jpa/9");
        assertThat(cacheStatus(hit)).isEqualTo("freshet; hit");
        assertThat(hit.headers().allValues("X-Frame-Options")).containsExactly("DENY");
        assertThat(get("/jpa/9", signedIn).body()).isEqualTo("Old for user");
        assertThat(get("/staff/9", signedIn).statusCode()).isEqualTo(200);
        assertThat(get("/staff/9").statusCode()).isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"io.netty.channel.Channel", "picocli.CommandLine", "org.h2.Driver", "org.flywaydb.core.Flyway"})
    void theServersDependenciesStayBehind(String name) {
        assertThat(ClassUtils.isPresent(name, null)).isFalse();
    }

    static String cacheStatus(HttpResponse<?> response) {
        return response.headers().firstValue("Cache-Status").orElse("");
    }

    static HttpResponse<String> get(String path, String... headers) throws Exception {
        String port = application.getEnvironment().getProperty("local.server.port");
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
        return http.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
