package dev.freshet.broadcast;

import dev.freshet.config.ReportProperties;
import dev.freshet.report.Schedule;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Serves the reports of whichever {@link ReportSource} bean there is. An edge imports this with its own. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(ReportProperties.class)
public class DeliveryConfiguration {
    @Bean
    Schedule freshetReportSchedule(ReportProperties settings) {
        return new Schedule(settings.interval(), settings.window(), settings.perInterval(), settings.maxEntries());
    }

    @Bean
    Broadcaster freshetBroadcaster(ReportSource source, ReportProperties settings) {
        return new Broadcaster(source, settings.maxListeners());
    }

    @Bean
    Answers freshetReportAnswers(ObjectProvider<Visitors> visitors, ObjectProvider<AnswerHeader> extras) {
        return new Answers(
                visitors.getIfAvailable(() -> Visitors.WARY), extras.stream().toList());
    }

    @Bean
    ServletRegistrationBean<ReportServlet> freshetReportServlet(Broadcaster broadcaster, Answers answers) {
        ReportServlet servlet = new ReportServlet(broadcaster, answers);
        var registration =
                new ServletRegistrationBean<>(servlet, ReportServlet.POLL, ReportServlet.STREAM, ReportServlet.JSON);
        registration.setName("freshetReports");
        registration.setAsyncSupported(true);
        return registration;
    }
}
