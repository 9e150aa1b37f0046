package dev.freshet.gateway;

import dev.freshet.attribution.Accounts;
import dev.freshet.attribution.Attribution;
import dev.freshet.attribution.Sorter;
import dev.freshet.audit.AuditConfiguration;
import dev.freshet.broadcast.BroadcastConfiguration;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.FillJudge;
import dev.freshet.cache.GatewayTracker;
import dev.freshet.cache.Narrower;
import dev.freshet.cache.SecondLooks;
import dev.freshet.cache.Tracker;
import dev.freshet.carousel.CarouselConfiguration;
import dev.freshet.change.ChangeFeed;
import dev.freshet.change.DebeziumFeed;
import dev.freshet.cluster.ClusterConfiguration;
import dev.freshet.cluster.OnKafka;
import dev.freshet.config.CacheProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.IgnoredConnectionsProperties;
import dev.freshet.core.Readiness;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.footprint.SqlAnalyzer;
import dev.freshet.phone.PhoneConfiguration;
import dev.freshet.places.PlacesConfiguration;
import dev.freshet.report.Ledger;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.PageStore;
import dev.freshet.store.StoreConfiguration;
import dev.freshet.web.HttpCacheConfiguration;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/**
 * The cache and what keeps it fresh, given a {@link Database} and an {@code OwnAddress}. Whoever imports this sends the
 * site's SQL to the {@link Attribution}, and starts the feed with the {@link CacheManager} as its listener.
 */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({FreshetProperties.class, CacheProperties.class, IgnoredConnectionsProperties.class})
@Import({
    AuditConfiguration.class,
    StoreConfiguration.class,
    BroadcastConfiguration.class,
    CarouselConfiguration.class,
    HttpCacheConfiguration.class,
    PhoneConfiguration.class,
    PlacesConfiguration.class,
    ClusterConfiguration.class
})
public class CacheConfiguration {
    @Bean
    CacheDirectory freshetCacheDirectory(FreshetProperties freshet, CacheProperties cache) {
        Path data = freshet.dataDir();
        return new CacheDirectory(cache.directory() && data != null ? data.resolve("pages") : null);
    }

    @Bean
    CacheManager freshetCacheManager(PageStore store, CacheDirectory directory, Ledger ledger, Ticker ticker) {
        return new CacheManager(store, directory, ledger, ticker);
    }

    /** The slot goes with its connection, so its name need only differ from every other node's. */
    @Bean
    @Conditional(OnKafka.Absent.class)
    DebeziumFeed freshetFeed(Database database, Ticker ticker) {
        return new DebeziumFeed(
                database, "freshet_" + HexFormat.of().toHexDigits(new SecureRandom().nextLong()), ticker);
    }

    @Bean
    Attribution freshetAttribution(Ticker ticker, IgnoredConnectionsProperties ignored) {
        return new Attribution(ticker, new IgnoredConnections(ignored));
    }

    @Bean
    Accounts freshetAccounts() {
        return new Accounts();
    }

    @Bean
    SecondLooks freshetSecondLooks(
            CacheManager manager, Attribution attribution, Narrower narrower, CacheProperties cache) {
        return new SecondLooks(manager, attribution, cache.narrowJoins() ? narrower : null);
    }

    @Bean
    Tracker freshetTracker(
            CacheManager manager,
            Attribution attribution,
            Accounts accounts,
            SecondLooks secondLooks,
            ChangeFeed feed,
            FreshetProperties freshet,
            CacheProperties cache,
            Ticker ticker) {
        FillJudge judge = new FillJudge(
                new SqlAnalyzer(), new Sorter(attribution, ticker), accounts, manager, cache.clockLifetime());
        boolean strict = freshet.consistency() == FreshetProperties.Consistency.STRICT;
        return new GatewayTracker(manager, attribution, judge, secondLooks, feed::fence, strict, ticker);
    }

    @Bean
    Readiness freshetReadiness(CacheManager manager) {
        return manager::suspended;
    }

    @Bean
    JdbcKeySource freshetKeySource(Database database) {
        return new JdbcKeySource(database);
    }

    @Bean
    Narrower freshetNarrower(CacheManager manager, JdbcKeySource keys, ChangeFeed feed, CacheProperties cache) {
        Narrower narrower = new Narrower(manager, keys, feed::fence);
        if (cache.narrowJoins()) {
            manager.addListener(narrower);
        }
        return narrower;
    }
}
