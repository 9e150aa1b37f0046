package dev.freshet.gateway;

import dev.freshet.admin.GatewayAdminConfiguration;
import dev.freshet.attribution.Attribution;
import dev.freshet.audit.OwnAddress;
import dev.freshet.cache.CacheManager;
import dev.freshet.capture.tap.Tap;
import dev.freshet.change.ChangeFeed;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.ReplicaProperties;
import dev.freshet.config.TapProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.refresh.RefreshConfiguration;
import dev.freshet.server.Ports;
import dev.freshet.upstream.UpstreamConfiguration;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The role of {@code serve}: the cache, fed by the wire tap. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({TapProperties.class, ReplicaProperties.class})
@Import({
    GatewayAdminConfiguration.class,
    CacheConfiguration.class,
    TapController.class,
    FileLeaseController.class,
    UpstreamConfiguration.class,
    RefreshConfiguration.class
})
public class GatewayConfiguration {
    @Bean
    DatabaseUrl freshetDatabase(FreshetProperties freshet) {
        if (freshet.database() == null) {
            throw new SetupException("A gateway needs --database, such as postgresql://user@127.0.0.1:5432/name.");
        }
        return DatabaseUrl.parse(freshet.database());
    }

    @Bean
    Tap freshetTap(
            TapProperties tap,
            FreshetProperties freshet,
            DatabaseUrl database,
            Attribution attribution,
            CacheManager manager,
            Ticker ticker) {
        return Tap.start(
                tap,
                freshet.tapPort(),
                database.host(),
                database.port(),
                database.name(),
                attribution,
                manager::catalog,
                ticker);
    }

    @Bean
    OwnAddress freshetOwnAddress(Ports ports) {
        return ports::uri;
    }

    @Bean
    ReplicaTaps freshetReplicaTaps(
            ReplicaProperties replicas, TapProperties tap, Attribution attribution, Ticker ticker) {
        return new ReplicaTaps(replicas, tap, attribution, ticker);
    }

    /** Last, so that every listener is in place. A database that cannot be followed ends the start. */
    @Bean
    SmartInitializingSingleton freshetFeedStart(ChangeFeed feed, CacheManager manager) {
        return () -> feed.start(manager);
    }
}
