package dev.freshet.places;

import dev.freshet.config.PlacesProperties;
import dev.freshet.web.PageLabels;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Places pages at a gateway or in an application, once a way to do so is set or reports by area are on. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(PlacesProperties.class)
public class PlacesConfiguration {
    @Bean
    @Conditional(Wanted.class)
    PageLabels freshetPlaces(PlacesProperties settings) {
        return new Places(settings);
    }

    static final class Wanted implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Binder settings = Binder.get(context.getEnvironment());
            PlacesProperties places = settings.bindOrCreate("freshet.places", PlacesProperties.class);
            return places.header()
                    || !places.rules().isEmpty()
                    || settings.bind("freshet.geo.enabled", Boolean.class).orElse(false);
        }
    }
}
