package dev.freshet.admin;

import dev.freshet.admin.api.Api;
import dev.freshet.admin.api.Guard;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Library mode: metrics and the access log for any application, and the dashboard for one that exposes the endpoint. */
@Configuration(proxyBeanMethods = false)
@Import(DropsConfiguration.class)
public class ActuatorConfiguration {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static class WithActuator {
        @Bean
        @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
        FreshetEndpoint freshetEndpoint(Api api, Guard guard) {
            return new FreshetEndpoint(api, guard);
        }
    }
}
