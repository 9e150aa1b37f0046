package dev.freshet.admin;

import dev.freshet.admin.stats.Traffic;
import dev.freshet.attribution.Attribution;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Puts the {@link Meters} into the node's registry, or the application's. Without one they do nothing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterRegistry.class)
class MetersConfiguration {
    @Bean
    Meters freshetTrafficMeters(
            ObjectProvider<MeterRegistry> registries,
            Vitals vitals,
            Traffic traffic,
            ObjectProvider<Vitals.Source> source,
            ObjectProvider<Attribution> attribution) {
        MeterRegistry registry = registries.getIfUnique(CompositeMeterRegistry::new);
        var meters = new Meters(registry, vitals, traffic, Clock.systemUTC());
        source.ifAvailable(followed -> meters.follow(registry, followed));
        attribution.ifAvailable(present -> meters.count(registry, present.trials()));
        return meters;
    }
}
