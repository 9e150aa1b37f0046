package dev.freshet.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mockito.Mockito.mock;

import dev.freshet.api.Freshet;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Sender;
import dev.freshet.testing.TestDatabase;
import dev.freshet.web.UrlSwitchFilter;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import javax.sql.DataSource;
import org.hibernate.boot.spi.SessionFactoryOptions;
import org.hibernate.cache.cfg.spi.DomainDataRegionBuildingContext;
import org.hibernate.cache.cfg.spi.DomainDataRegionConfig;
import org.hibernate.cache.spi.support.DomainDataStorageAccess;
import org.hibernate.cache.spi.support.RegionFactoryTemplate;
import org.hibernate.cache.spi.support.StorageAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.stereotype.Controller;

@ExtendWith(OutputCaptureExtension.class)
class FreshetAutoConfigurationTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    final WebApplicationContextRunner application = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(FreshetAutoConfiguration.class))
            .withBean(DataSource.class, () -> new DriverManagerDataSource(db.jdbcUrl(), "postgres", ""));

    @Entity
    @Cacheable
    static class Book {
        @Id
        long id;
    }

    /** The least that Hibernate takes for a cache provider. */
    @SuppressWarnings("serial")
    static class Regions extends RegionFactoryTemplate {
        @Override
        protected void prepareForUse(SessionFactoryOptions options, Map<String, Object> settings) {}

        @Override
        protected void releaseFromUse() {}

        @Override
        protected DomainDataStorageAccess createDomainDataStorageAccess(
                DomainDataRegionConfig region, DomainDataRegionBuildingContext context) {
            return mock(DomainDataStorageAccess.class);
        }

        @Override
        protected StorageAccess createQueryResultsRegionStorageAccess(String name, SessionFactoryImplementor factory) {
            return mock(StorageAccess.class);
        }

        @Override
        protected StorageAccess createTimestampsRegionStorageAccess(String name, SessionFactoryImplementor factory) {
            return mock(StorageAccess.class);
        }
    }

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

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void warnsOfHibernatesSecondLevelCacheOnlyIfItIsOn(boolean on, CapturedOutput log) {
        var persistence = new PersistenceConfiguration("shelf")
                .managedClass(Book.class)
                .property("hibernate.connection.datasource", new DriverManagerDataSource(db.jdbcUrl(), "postgres", ""))
                .property("hibernate.cache.use_second_level_cache", on)
                .property("hibernate.cache.region.factory_class", new Regions());
        application
                .withBean(EntityManagerFactory.class, persistence::createEntityManagerFactory)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log.getAll().contains("second-level cache is on and hides")).isEqualTo(on);
    }

    @Test
    void bringsNoBeanThatTheApplicationWouldTakeForItsOwn() {
        application.run(context -> {
            assertThat(context)
                    .hasSingleBean(DataSource.class)
                    .doesNotHaveBean(Executor.class)
                    .doesNotHaveBean(Clock.class);
            assertThat(context.getBeanNamesForAnnotation(Controller.class)).isEmpty();
        });
    }

    @Test
    void theUrlSwitchStaysAheadWhateverTheServersSettingsSay() {
        application
                .withPropertyValues("freshet.origin=http://127.0.0.1:3000")
                .run(context -> assertThat(context).hasSingleBean(UrlSwitchFilter.class));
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
        threads.decline(LibraryReason.DECLINED);
        threads.rendering("id");
        threads.leave();
        assertThat(seen)
                .containsExactly(new Observation.Unreadable(List.of("id"), Sender.UNKNOWN, LibraryReason.DECLINED, ""));
    }
}
