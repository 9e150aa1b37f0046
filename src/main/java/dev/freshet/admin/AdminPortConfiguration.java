package dev.freshet.admin;

import dev.freshet.admin.api.Guard;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.ServerProperties;
import dev.freshet.core.SetupException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.Stream;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;

/** The admin port of any node: its guard, the dashboard, and the calls about traffic. An edge imports this. */
@Configuration(proxyBeanMethods = false)
@Import({TrafficConfiguration.class, ApiController.class})
public class AdminPortConfiguration {
    @Bean
    FilterRegistrationBean<GuardFilter> freshetGuardFilter(
            Guard guard, AdminProperties admin, ServerProperties server) {
        if (admin.token() == null && !isLoopback(server.adminAddress())) {
            throw new SetupException("The admin port would be open to other machines at " + server.adminAddress()
                    + "; set freshet.admin.token, or leave freshet.server.admin-address at 127.0.0.1.");
        }
        var registration = new FilterRegistrationBean<>(new GuardFilter(guard));
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
        return registration;
    }

    private static boolean isLoopback(String address) {
        try {
            return !address.isBlank()
                    && Stream.of(InetAddress.getAllByName(address)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            return false;
        }
    }
}
