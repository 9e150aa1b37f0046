package dev.freshet.web;

import com.google.common.base.Suppliers;
import dev.freshet.cache.Tracker;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.http.Rules;
import dev.freshet.store.PageStore;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * Defines the {@link FreshetFilter}, given a {@link Tracker}, a {@link PageStore} and a {@link Ticker}.
 * Whoever imports this registers the filter. Its {@link Placement} is the bean of that type, or else
 * follows from which of {@code freshet.upstream} and {@code freshet.origin} is set.
 */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({HttpProperties.class, RulesProperties.class})
public class HttpCacheConfiguration {
    @Bean
    FreshetFilter freshetFilter(
            Environment environment,
            HttpProperties http,
            RulesProperties rules,
            Tracker tracker,
            PageStore store,
            Ticker ticker,
            ObjectProvider<Placement> placement,
            ObjectProvider<BodyTransform> transforms,
            ObjectProvider<PageLabels> labels,
            ObjectProvider<OutcomeListener> listeners,
            ObjectProvider<Oversight> oversight,
            ObjectProvider<Detour> detour) {
        RuleKeys.check(environment);
        return new FreshetFilter(
                placement.getIfAvailable(() -> placementIn(environment)),
                http,
                new Rules(rules.rules(), http),
                tracker,
                store,
                ticker,
                Clock.systemUTC(),
                transforms.orderedStream().toList(),
                labels.getIfAvailable(() -> PageLabels.NONE),
                Suppliers.memoize(() -> listeners.orderedStream().toList()),
                oversight.getIfAvailable(() -> none(environment)),
                detour.getIfAvailable(() -> Detour.NONE));
    }

    @Bean
    @ConditionalOnBooleanProperty("freshet.http.rewrite-links")
    LinkRewriter freshetLinkRewriter() {
        return new LinkRewriter();
    }

    private static Oversight none(Environment environment) {
        if (environment.getProperty("freshet.shadow", Boolean.class, false)) {
            throw new SetupException("An edge has no shadow mode; set freshet.shadow on its gateway instead.");
        }
        return Oversight.NONE;
    }

    private static Placement placementIn(Environment environment) {
        if (environment.containsProperty("freshet.upstream")) {
            return Placement.EDGE;
        }
        return environment.containsProperty("freshet.origin") ? Placement.GATEWAY : Placement.APPLICATION;
    }
}
