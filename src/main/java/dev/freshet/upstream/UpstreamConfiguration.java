package dev.freshet.upstream;

import dev.freshet.cache.Tracker;
import dev.freshet.config.ProxyProperties;
import dev.freshet.proxy.Errands;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Lets edges stand before this node. */
@Configuration(proxyBeanMethods = false)
public class UpstreamConfiguration {
    @Bean
    Errands freshetErrands(ProxyProperties proxy) {
        return new Errands(proxy);
    }

    @Bean
    ServletRegistrationBean<FenceServlet> freshetFenceServlet(Tracker tracker) {
        return new ServletRegistrationBean<>(new FenceServlet(tracker), FenceServlet.PATH);
    }
}
