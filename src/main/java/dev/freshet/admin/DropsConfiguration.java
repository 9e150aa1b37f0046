package dev.freshet.admin;

import dev.freshet.admin.api.Operation;
import dev.freshet.admin.history.Archiver;
import dev.freshet.admin.history.Chains;
import dev.freshet.admin.history.DropQuery;
import dev.freshet.admin.history.History;
import dev.freshet.admin.stats.Culprits;
import dev.freshet.admin.stats.Recorder;
import dev.freshet.admin.stats.Series;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.attribution.Accounts;
import dev.freshet.audit.Auditor;
import dev.freshet.audit.OwnAddress;
import dev.freshet.audit.Shadow;
import dev.freshet.broadcast.Broadcaster;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.OtherNodes;
import dev.freshet.change.ChangeFeed;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.HistoryProperties;
import dev.freshet.core.Ticker;
import dev.freshet.report.ReportLog;
import dev.freshet.store.PageStore;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** What a node that follows the database adds: the history of drops, pages, reports, purges and explanations. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({HistoryProperties.class, FreshetProperties.class})
@Import(TrafficConfiguration.class)
class DropsConfiguration {
    @Bean
    History freshetHistory(HistoryProperties settings, FreshetProperties freshet, Ticker ticker) {
        Archiver archiver = Archives.opener(settings, freshet.dataDir())
                .map(opener -> Archiver.start(opener, settings, ticker, Clock.systemUTC()))
                .orElse(null);
        return new History(settings, archiver, Clock.systemUTC());
    }

    @Bean
    Recorder freshetRecorder(
            CacheManager manager,
            ReportLog reports,
            History history,
            Culprits culprits,
            Series series,
            AdminProperties admin) {
        var recorder =
                new Recorder(new Chains(reports, admin.showValues()), history, culprits, series, Clock.systemUTC());
        manager.addListener(recorder);
        return recorder;
    }

    @Bean
    Vitals.Source freshetVitalsSource(
            CacheManager manager, ObjectProvider<ChangeFeed> feeds, History history, FreshetProperties freshet) {
        ChangeFeed feed = feeds.getIfUnique();
        return new Vitals.Source(manager, () -> feed == null ? null : feed.status(), history, freshet.shadow());
    }

    @Bean
    PageViews freshetPageViews(
            PageStore store,
            CacheManager manager,
            Accounts accounts,
            Traffic traffic,
            History history,
            Ticker ticker,
            AdminProperties admin) {
        return new PageViews(store, manager, accounts, traffic, history, ticker, admin.showValues());
    }

    @Bean
    Explainer freshetExplainer(OwnAddress address, PageViews pages, Traffic traffic) {
        return new Explainer(new OwnPort(address::uri), pages, traffic);
    }

    @Bean
    Operation freshetDropsCall(History history) {
        return Operation.get(
                "drops",
                List.of("q", "cause", "after", "before", "limit"),
                call -> history.find(new DropQuery(
                        Objects.toString(call.text("q"), ""),
                        Objects.toString(call.text("cause"), ""),
                        "",
                        call.number("after", 0, 0, Long.MAX_VALUE),
                        call.number("before", Long.MAX_VALUE, 0, Long.MAX_VALUE),
                        (int) call.number("limit", 100, 1, 1_000))));
    }

    @Bean
    Operation freshetPageCall(PageViews pages) {
        return Operation.get("page", List.of("url"), call -> pages.of(Address.parse(call.required("url"))));
    }

    @Bean
    Operation freshetExplainCall(Explainer explainer) {
        return Operation.get("explain", List.of("url"), call -> explainer.explain(Address.parse(call.required("url"))));
    }

    @Bean
    Operation freshetReportsCall(ReportLog log, Broadcaster broadcaster) {
        return Operation.get("reports", new ReportViews(log, broadcaster)::view);
    }

    @Bean
    Operation freshetAuditCall(Auditor auditor) {
        return Operation.get("audit", auditor::view);
    }

    @Bean
    Operation freshetShadowCall(Shadow shadow) {
        return Operation.get("shadow", shadow::view);
    }

    @Bean
    Operation freshetPurgeCall(CacheManager manager, ObjectProvider<OtherNodes> others) {
        return Operation.post(
                "purge", Purges.KINDS, new Purges(manager, others.getIfAvailable(() -> OtherNodes.NONE))::purge);
    }
}
