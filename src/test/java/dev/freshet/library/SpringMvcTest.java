package dev.freshet.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Visitor;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Locale;
import java.util.UUID;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementContextAutoConfiguration;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jetty.autoconfigure.servlet.JettyServletWebServerAutoConfiguration;
import org.springframework.boot.servlet.autoconfigure.actuate.web.ServletManagementContextAutoConfiguration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ForwardedHeaderFilter;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Ordinary Spring code that makes a page differ between visitors, without a word to any cache. */
class SpringMvcTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    static ConfigurableApplicationContext application;
    static Visitor visitor;

    @RestController
    @Endpoint(id = "shops")
    static class Pages {
        private final JdbcTemplate jdbc;

        Pages(DataSource source) {
            jdbc = new JdbcTemplate(source);
        }

        @ReadOperation
        public String shops() {
            return jdbc.queryForList("select name from shop").toString();
        }

        @GetMapping("/plain")
        ResponseEntity<String> plain() {
            return ResponseEntity.ok(shops());
        }

        @GetMapping("/currency")
        String currency(@RequestHeader(name = "X-Currency", defaultValue = "EUR") String currency) {
            return shops() + currency;
        }

        @GetMapping("/language")
        String language(Locale locale) {
            return shops() + "in " + locale;
        }

        @GetMapping(path = "/both", produces = "application/json")
        String json() {
            return shops();
        }

        @GetMapping(path = "/both", produces = "text/html")
        String html() {
            return "<p>" + shops();
        }

        @GetMapping({"/link", "/a/link"})
        String link(HttpServletRequest request) {
            return shops()
                    + ServletUriComponentsBuilder.fromCurrentContextPath().toUriString() + "/home "
                    + request.getHeader("X-Forwarded-Host");
        }

        @GetMapping("/script")
        String script(@RequestAttribute("cspNonce") String nonce) {
            return shops() + nonce;
        }
    }

    @Import(Pages.class)
    @ImportAutoConfiguration({
        JettyServletWebServerAutoConfiguration.class, DispatcherServletAutoConfiguration.class,
                WebMvcAutoConfiguration.class,
        EndpointAutoConfiguration.class, WebEndpointAutoConfiguration.class, ManagementContextAutoConfiguration.class,
        ServletManagementContextAutoConfiguration.class, FreshetAutoConfiguration.class
    })
    static class Application {
        @Bean
        DataSource dataSource() {
            return new DriverManagerDataSource(db.jdbcUrl(), "postgres", "");
        }

        @Bean
        FilterRegistrationBean<ForwardedHeaderFilter> forwarded() {
            var filter = new ForwardedHeaderFilter(false);
            filter.setUseForwardedPrefix(true);
            var registration = new FilterRegistrationBean<>(filter);
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }

        @Bean
        Filter nonces() {
            return (request, response, chain) -> {
                request.setAttribute("cspNonce", UUID.randomUUID().toString());
                chain.doFilter(request, response);
            };
        }
    }

    @BeforeAll
    static void start() {
        db.commit("create table shop (name text primary key)");
        new Preparer(db).apply();
        application = new SpringApplicationBuilder(Application.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.main.banner-mode=off",
                        "freshet.audit.enabled=false",
                        "management.endpoints.web.exposure.include=shops")
                .run();
        visitor = new Visitor(application.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
        await().atMost(Duration.ofSeconds(60)).until(() -> visitor.get("/plain").hit());
    }

    @AfterAll
    static void stop() {
        application.close();
    }

    @Test
    void headersThatNobodyReadsCostNoHits() {
        assertThat(visitor.get("/plain", "User-Agent", "other", "Accept-Language", "fi", "X-Currency", "GBP")
                        .isHit()
                        .header("Vary"))
                .isEqualToIgnoringCase("Accept");
    }

    @Test
    void aHeaderThatTheControllerReadsIsInTheKey() {
        visitor.get("/currency").isStored().shows("EUR");
        visitor.get("/currency", "X-Currency", "GBP").isStored().shows("GBP");
        visitor.get("/currency").isHit().shows("EUR");
    }

    @Test
    void soIsTheLocale() {
        visitor.get("/language", "Accept-Language", "de").isStored();
        visitor.get("/language", "Accept-Language", "fr").isStored().shows("in fr");
        visitor.get("/language", "Accept-Language", "de").isHit().shows("in de");
    }

    @Test
    void aBrowserDoesNotGetWhatAScriptAskedFor() {
        assertThat(visitor.get("/both", "Accept", "*/*").isStored().body()).isEqualTo("[]");
        visitor.get("/both", "Accept", "text/html,*/*;q=0.8").isStored().shows("<p>");
    }

    @Test
    void forwardingHeadersCountThoughAFilterHidesThem() {
        visitor.get("/link", "X-Forwarded-Host", "other.test").isStored().shows("//other.test/home null");
        visitor.get("/link").isStored().shows(visitor.url("/home"));
        visitor.get("/link", "X-Forwarded-Host", "other.test").isHit().shows("//other.test/home");

        visitor.get("/link", "X-Forwarded-Prefix", "/a").isStored().shows(visitor.url("/a/home"));
        visitor.get("/a/link").isStored().shows(visitor.url("/home"));
    }

    @Test
    void aPageWithItsRequestsNonceIsNotStored() {
        visitor.get("/script").hasStatus(200).isNotCached(LibraryReason.NONCE);
    }

    @Test
    void actuatorIsNeverCached() {
        visitor.get("/actuator/shops").hasStatus(200).isNotCached(LibraryReason.ACTUATOR);
    }
}
