package dev.freshet.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.api.Freshet;
import dev.freshet.capture.Observation;
import dev.freshet.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

@ExtendWith(OutputCaptureExtension.class)
class FreshetAutoConfigurationTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    final WebApplicationContextRunner application = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(FreshetAutoConfiguration.class))
            .withBean(DataSource.class, () -> new DriverManagerDataSource(db.jdbcUrl(), "postgres", ""));

    @EnableCaching
    static class Caching {
        @Bean
        ConcurrentMapCacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    @Test
    void anUnpreparedDatabaseOnlyCostsHits(CapturedOutput log) {
        application.withUserConfiguration(Caching.class).run(context -> {
            assertThat(new JdbcTemplate(context.getBean(DriverManagerDataSource.class))
                            .queryForObject("select 1", Integer.class))
                    .isOne();
            await().untilAsserted(() -> assertThat(log).contains("caches nothing for now", "prepare", "@Cacheable"));
            assertThat(context.getBean(Freshet.class).isReady()).isFalse();
        });
    }

    @Test
    void canBeTurnedOff() {
        application
                .withPropertyValues("freshet.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(Freshet.class));
    }

    @Test
    void whatFiltersReadBeforeTheRenderCountsForIt() {
        List<Observation> seen = new ArrayList<>();
        RequestThreads threads = new RequestThreads(seen::add);
        threads.enter();
        threads.decline();
        threads.rendering("id");
        threads.leave();
        assertThat(seen).containsExactly(new Observation.Unreadable(List.of("id"), LibraryReason.DECLINED, ""));
    }
}
