package dev.freshet.upstream;

import dev.freshet.cache.Tracker;
import dev.freshet.config.EdgeProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.web.FreshetFilter;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Lets edges stand before this node. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(EdgeProperties.class)
@Import({RegistrationConfiguration.class, EdgesController.class})
public class UpstreamConfiguration {
    @Bean
    Errands freshetErrands(ProxyProperties proxy) {
        return new Errands(proxy);
    }

    @Bean
    Refiller freshetRefiller(FreshetFilter cache, Errands errands, OriginProxy proxy) {
        var refiller = new Refiller(cache.refills(), errands, proxy);
        cache.renewFrom(refiller::get);
        return refiller;
    }

    @Bean
    ServletRegistrationBean<FenceServlet> freshetFenceServlet(Tracker tracker) {
        return new ServletRegistrationBean<>(new FenceServlet(tracker), FenceServlet.PATH);
    }
}
