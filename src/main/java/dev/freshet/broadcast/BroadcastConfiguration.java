package dev.freshet.broadcast;

import com.google.common.base.Suppliers;
import dev.freshet.chore.Chore;
import dev.freshet.core.Readiness;
import dev.freshet.core.Ticker;
import dev.freshet.report.Ledger;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import java.security.SecureRandom;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The gateway's side of the reports: the ledger that the cache writes to, and its delivery. */
@Configuration(proxyBeanMethods = false)
@Import(DeliveryConfiguration.class)
public class BroadcastConfiguration {
    @Bean
    ReportLog freshetLedger(Schedule schedule) {
        return new ReportLog(schedule, Ticker.SYSTEM, new SecureRandom()::nextLong);
    }

    /** Readiness is looked up at first use, because whoever provides it needs the ledger first. */
    @Bean
    ReportSource freshetReportSource(ReportLog log, Ledger ledger, ObjectProvider<Readiness> readiness) {
        return new GatewayReports(
                log, ledger, Suppliers.memoize(() -> readiness.orderedStream().toList()));
    }

    /** Issues the log's IRs and UIRs on time, and has its changes pushed at once. */
    @Bean
    Chore freshetReportTimer(ReportLog log, Broadcaster broadcaster) {
        log.onChange(broadcaster::changed);
        return new Chore("report-timer", () -> {
            log.due().ifPresent(broadcaster::publish);
            return log.untilDue();
        });
    }
}
