package dev.freshet.admin;

import com.google.common.base.Suppliers;
import dev.freshet.admin.api.Api;
import dev.freshet.admin.api.Guard;
import dev.freshet.admin.api.Operation;
import dev.freshet.admin.stats.Culprits;
import dev.freshet.admin.stats.RouteTally;
import dev.freshet.admin.stats.Series;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.config.AdminProperties;
import dev.freshet.core.Readiness;
import dev.freshet.core.SetupException;
import dev.freshet.store.PageStore;
import java.time.Clock;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** What every node can tell of itself, in whatever role and over whatever transport. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(AdminProperties.class)
@Import(MetersConfiguration.class)
class TrafficConfiguration {
    @Bean
    @ConditionalOnProperty("freshet.admin.access-log")
    AccessLog freshetAccessLog(AdminProperties settings) {
        if (settings.accessLog() == null) {
            throw new SetupException("freshet.admin.access-log is empty; name a file, or leave it out.");
        }
        return new AccessLog(settings.accessLog(), settings, Clock.systemUTC());
    }

    @Bean
    Api freshetApi(ObjectProvider<Operation> operations) {
        return new Api(Suppliers.memoize(() -> operations.orderedStream().toList()));
    }

    @Bean
    Guard freshetGuard(AdminProperties settings) {
        return new Guard(settings);
    }

    @Bean
    Traffic freshetTraffic() {
        return new Traffic(Clock.systemUTC());
    }

    @Bean
    Series freshetSeries() {
        return new Series();
    }

    @Bean
    Culprits freshetCulprits() {
        return new Culprits();
    }

    @Bean
    Vitals freshetVitals(
            ObjectProvider<Readiness> readiness,
            PageStore store,
            Traffic traffic,
            ObjectProvider<Vitals.Source> source) {
        return new Vitals(readiness, store, traffic, source.getIfAvailable());
    }

    @Bean
    Sampler freshetSampler(Series series, Traffic traffic, Vitals vitals) {
        return new Sampler(series, traffic, vitals, Clock.systemUTC());
    }

    @Bean
    Operation freshetStatusCall(Vitals vitals) {
        return Operation.get("status", vitals::status);
    }

    @Bean
    Operation freshetOverviewCall(Series series) {
        return Operation.get(
                "overview",
                List.of("seconds"),
                call -> series.last((int) call.number("seconds", 300, 1, Series.MAX_SECONDS)));
    }

    @Bean
    Operation freshetUncachedCall(Traffic traffic, Culprits culprits) {
        record Uncached(
                List<RouteTally.Summary> routes, List<Culprits.Culprit> tables, List<Culprits.Culprit> statements) {}
        return Operation.get("uncached", List.of("limit"), call -> {
            int limit = (int) call.number("limit", 50, 1, 1_000);
            return new Uncached(traffic.costliestRoutes(limit), culprits.tables(limit), culprits.statements(limit));
        });
    }
}
