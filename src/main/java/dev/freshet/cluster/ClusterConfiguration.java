package dev.freshet.cluster;

import dev.freshet.cache.CacheManager;
import dev.freshet.config.KafkaProperties;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.report.ReportLog;
import java.security.SecureRandom;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;

/** With brokers named, the feed comes from Kafka, and the cache's ledger reaches the report log by way of it. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnKafka.class)
@EnableConfigurationProperties(KafkaProperties.class)
public class ClusterConfiguration {
    @Bean
    @Primary
    ClusterLedger freshetClusterLedger(ReportLog log, Ticker ticker) {
        return new ClusterLedger(log, ticker, new SecureRandom()::nextLong);
    }

    @Bean
    SharedPurges freshetSharedPurges(CacheManager cache) {
        return new SharedPurges(purge -> purge.applyTo(cache), new SecureRandom()::nextLong);
    }

    @Bean
    KafkaFeed freshetKafkaFeed(
            KafkaProperties settings, Database database, ClusterLedger ledger, SharedPurges purges, Ticker ticker) {
        return new KafkaFeed(settings, database, ledger, purges, ticker);
    }
}
