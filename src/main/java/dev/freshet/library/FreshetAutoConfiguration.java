package dev.freshet.library;

import dev.freshet.admin.ActuatorConfiguration;
import dev.freshet.api.Freshet;
import dev.freshet.attribution.Attribution;
import dev.freshet.audit.OwnAddress;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.OtherNodes;
import dev.freshet.capture.jdbc.JdbcCapture;
import dev.freshet.change.ChangeFeed;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.LibraryProperties;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.database.Preparer;
import dev.freshet.gateway.CacheConfiguration;
import dev.freshet.web.FreshetFilter;
import dev.freshet.web.Placement;
import dev.freshet.web.UrlSwitchFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import javax.sql.DataSource;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/** Caches the pages of a servlet application that has a data source, unless {@code freshet.enabled} is false. */
@AutoConfiguration(afterName = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "freshet.enabled", matchIfMissing = true)
@ConditionalOnBean(DataSource.class)
@EnableConfigurationProperties(LibraryProperties.class)
@Import({CacheConfiguration.class, ActuatorConfiguration.class})
public class FreshetAutoConfiguration {
    @Bean
    static DataSourceWatcher freshetDataSourceWatcher(ObjectProvider<JdbcCapture> capture) {
        return new DataSourceWatcher(capture);
    }

    @Bean
    ApplicationDatabase freshetDatabase(FreshetProperties freshet, ObjectProvider<DataSource> dataSources) {
        return new ApplicationDatabase(freshet.database(), dataSources);
    }

    @Bean
    RequestThreads freshetRequestThreads(Attribution attribution) {
        return new RequestThreads(attribution);
    }

    @Bean
    JdbcCapture freshetJdbcCapture(
            RequestThreads threads, CacheManager manager, ApplicationDatabase database, Ticker ticker) {
        return new JdbcCapture(threads, manager::catalog, database::isAt, ticker);
    }

    @Bean
    FeedStarter freshetFeedStarter(
            ChangeFeed feed, CacheManager manager, Database database, LibraryProperties library) {
        return new FeedStarter(() -> {
            if (library.prepare()) {
                new Preparer(database).apply().forEach(LoggerFactory.getLogger(Preparer.class)::info);
            }
            feed.start(manager);
        });
    }

    @Bean
    HiddenReads freshetHiddenReads(ListableBeanFactory beans) {
        return new HiddenReads(beans);
    }

    @Bean
    Freshet freshet(CacheManager manager, ObjectProvider<OtherNodes> others, RequestThreads threads) {
        return new EmbeddedFreshet(manager, others.getIfAvailable(() -> OtherNodes.NONE), threads);
    }

    @Bean
    OwnAddress freshetOwnAddress(Environment environment) {
        return new ApplicationAddress(environment);
    }

    @Bean
    Placement freshetPlacement() {
        return Placement.APPLICATION;
    }

    @Bean
    FilterRegistrationBean<Filter> freshetRequestScope(RequestThreads threads) {
        var registration = new FilterRegistrationBean<Filter>((request, response, chain) -> {
            threads.enter();
            try {
                chain.doFilter(request, response);
            } finally {
                threads.leave();
            }
        });
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
        return registration;
    }

    /** Spring Boot registers this one by itself, at the front. */
    @Bean
    UrlSwitchFilter freshetUrlSwitchFilter() {
        return new UrlSwitchFilter();
    }

    /** The cache comes after every other filter, so that a hit has passed all of the application's checks. */
    @Bean
    FilterRegistrationBean<Filter> freshetCache(FreshetFilter cache, RequestThreads threads) {
        var registration = new FilterRegistrationBean<Filter>(new ApplicationFilter(cache, threads));
        registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
        registration.setMatchAfter(true);
        return registration;
    }

    /** Keeps Spring Boot from registering the bare filter as well. */
    @Bean
    FilterRegistrationBean<FreshetFilter> freshetBareFilter(FreshetFilter cache) {
        var registration = new FilterRegistrationBean<>(cache);
        registration.setEnabled(false);
        return registration;
    }
}
