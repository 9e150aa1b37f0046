package dev.freshet.audit;

import com.google.common.base.Stopwatch;
import dev.freshet.cache.SecondLooks;
import dev.freshet.store.Page;
import java.time.Duration;

/** Renders the pages that wait for a {@linkplain SecondLooks second look}, one at a time. */
record SecondRenders(SecondLooks looks, Examiner examiner, Prober prober) {
    /** Returns how long to rest. */
    Duration next() throws InterruptedException {
        Page page = looks.take();
        if (examiner.skips(page)) {
            return Duration.ZERO;
        }
        Stopwatch render = Stopwatch.createStarted();
        prober.renderToNarrow(page);
        return looks.restAfter(render.elapsed());
    }
}
