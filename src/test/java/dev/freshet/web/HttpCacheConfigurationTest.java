package dev.freshet.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Tracker;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.store.PageStore;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class HttpCacheConfigurationTest {
    private final PageStore store = new PageStore(1 << 20, Ticker.SYSTEM, Runnable::run);
    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withBean(PageStore.class, () -> store)
            .withBean(Ticker.class, () -> Ticker.SYSTEM)
            .withBean(Tracker.class, () -> new FakeTracker(store, Ticker.SYSTEM))
            .withUserConfiguration(HttpCacheConfiguration.class);

    @Test
    void linksAreRewrittenOnlyOnRequest() {
        runner.run(context -> assertThat(context).doesNotHaveBean(BodyTransform.class));
        runner.withPropertyValues("freshet.http.rewrite-links=true")
                .run(context -> assertThat(context).hasSingleBean(LinkRewriter.class));
    }

    @Test
    void aMisspeltKeyInARuleStopsTheStart() {
        runner.withPropertyValues("freshet.rules[0].paht=/blog/**", "freshet.rules[0].ignore-cookies=*")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .isInstanceOf(SetupException.class)
                        .hasMessageStartingWith(
                                "freshet.rules[0].paht is not a key of a rule; choose from host, path,"));
        runner.withPropertyValues("freshet.rules[0].ignoreCookies[0]=a", "freshet.rules[0].set-headers.X-A=b")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void aBadLimitNamesItsKey() {
        runner.withPropertyValues("freshet.http.max-body=100MB")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageStartingWith("freshet.http.max-buffered is less than"));
    }
}
