package dev.freshet.phone;

import dev.freshet.broadcast.AnswerHeader;
import dev.freshet.broadcast.Visitors;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.PhoneProperties;
import dev.freshet.config.RulesProperties;
import dev.freshet.web.BodyTransform;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Serves the worker and the page's script, at a gateway or an edge. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({PhoneProperties.class, HttpProperties.class, RulesProperties.class})
public class PhoneConfiguration {
    @Bean
    Scripts freshetPhoneScripts(PhoneProperties settings) {
        return Scripts.of(settings);
    }

    @Bean
    ServletRegistrationBean<ScriptServlet> freshetWorkerScript(Scripts scripts) {
        return serve(
                "freshetWorker",
                "/_freshet/worker.js",
                new ScriptServlet(scripts.worker(), scripts.areaWorker(), scripts.version()));
    }

    @Bean
    ServletRegistrationBean<ScriptServlet> freshetPageScript(Scripts scripts) {
        return serve(
                "freshetPage", ScriptTag.SOURCE, new ScriptServlet(scripts.page(), scripts.page(), scripts.version()));
    }

    @Bean
    @ConditionalOnBooleanProperty("freshet.phone.inject")
    @ConditionalOnBooleanProperty(name = "freshet.phone.enabled", matchIfMissing = true)
    BodyTransform freshetScriptTag() {
        return (page, response, html) -> ScriptTag.addTo(html);
    }

    @Bean
    Visitors freshetVisitors(RulesProperties rules, HttpProperties http) {
        return new RuledVisitors(rules.rules(), http);
    }

    /** Each poll's answer names the current worker, so that an update or the kill switch needs no request of its own. */
    @Bean
    AnswerHeader freshetWorkerVersion(Scripts scripts) {
        return new AnswerHeader("Freshet-Worker", scripts.version());
    }

    private static ServletRegistrationBean<ScriptServlet> serve(String name, String path, ScriptServlet servlet) {
        var registration = new ServletRegistrationBean<>(servlet, path);
        registration.setName(name);
        return registration;
    }
}
