package dev.freshet.audit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.core.Threads;
import dev.freshet.store.Page;
import dev.freshet.web.Rendering;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shadow mode's books: what would have been a hit, and whether the visitor would have got the right page. */
public final class Shadow implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Shadow.class);

    private static final int MAX_WAITING_BYTES = 16 << 20;
    /** What a waiting answer counts for beyond its bodies, which makes 4,096 of them the most. */
    private static final int OVERHEAD_BYTES = 4 << 10;

    private static final long MAX_REMEMBERED_TOKENS = 2 << 20;

    /** The answer to {@code GET /api/shadow}. */
    public record View(
            boolean enabled,
            long requests,
            long wouldHit,
            @Nullable Double hitShare,
            @Nullable Double freshShare,
            Map<String, Long> results,
            List<Findings.Mismatch> mismatches) {}

    private final boolean enabled;
    private final Examiner examiner;
    private final Findings findings;
    private final LongAdder requests = new LongAdder();
    private final LongAdder hits = new LongAdder();
    private final Semaphore room = new Semaphore(MAX_WAITING_BYTES);
    private final ExecutorService worker = Executors.newSingleThreadExecutor(Threads.named("shadow"));
    /** What fresh renders have shown of each page, so that its later answers cost the origin nothing. */
    private final Cache<Page, Comparison> known = Caffeine.newBuilder()
            .weakKeys()
            .executor(Runnable::run)
            .maximumWeight(MAX_REMEMBERED_TOKENS)
            .<Page, Comparison>weigher((page, comparison) -> 100 + comparison.tokens())
            .build();

    Shadow(boolean enabled, Examiner examiner, Findings findings) {
        this.enabled = enabled;
        this.examiner = examiner;
        this.findings = findings;
    }

    void sawRequest() {
        requests.increment();
    }

    /** On the request's thread, so anything but an identical answer is left to the worker. */
    void wouldHit(Page page, @Nullable Rendering actual) {
        hits.increment();
        Optional<Rendering> stored = actual == null ? Optional.empty() : examiner.stored(page);
        if (actual == null || stored.isEmpty()) {
            findings.count(page.stamp() == null ? Result.SKIPPED : Result.UNCHECKED);
        } else if (Text.identical(stored.get(), actual)) {
            findings.count(Result.FRESH);
        } else if (room.tryAcquire(weightOf(stored.get(), actual))) {
            worker.execute(() -> settle(page, stored.get(), actual));
        } else {
            findings.count(Result.UNCHECKED);
        }
    }

    /** Completes once every answer so far has its result. */
    CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(() -> {}, worker);
    }

    Findings findings() {
        return findings;
    }

    long requests() {
        return requests.sum();
    }

    public View view() {
        long wouldHit = hits.sum();
        long all = Math.max(wouldHit, requests.sum());
        return new View(
                enabled,
                all,
                wouldHit,
                all == 0 ? null : (double) wouldHit / all,
                findings.freshShare(),
                findings.counts(),
                findings.newestFirst());
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }

    /** The stored body counts too: it may be an unpacked copy, or outlive its page. */
    private static int weightOf(Rendering stored, Rendering actual) {
        return OVERHEAD_BYTES + stored.body().length + actual.body().length;
    }

    private void settle(Page page, Rendering stored, Rendering actual) {
        try {
            findings.count(judge(page, stored, actual));
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | StackOverflowError e) {
            findings.count(Result.FAILED);
            log.warn("A comparison failed: {}", e.toString());
        } finally {
            room.release(weightOf(stored, actual));
        }
    }

    private Result judge(Page page, Rendering stored, Rendering actual) throws InterruptedException {
        if (examiner.skips(page)) {
            return Result.SKIPPED;
        }
        if (!Examiner.isPage(actual)) {
            return Result.FAILED;
        }
        if (!examiner.outlivesFence(page)) {
            return Result.OVERTAKEN;
        }
        Comparison earlier = known.getIfPresent(page);
        Result result = earlier == null ? Result.UNCHECKED : decide(page, earlier, stored, actual);
        if (result != Result.UNCHECKED) {
            return result;
        }
        // From scratch: to add renders to an old comparison would learn a true change as noise.
        Thread.sleep(Examiner.BETWEEN_RENDERS.toMillis());
        Examiner.Series series = examiner.study(page, List.of(stored, actual));
        Comparison comparison = series.comparison();
        if (comparison == null) {
            return series.end();
        }
        known.put(page, comparison);
        return decide(page, comparison, stored, actual);
    }

    /** Both pages are held against the fresh renders, which alone say what is noise. */
    private Result decide(Page page, Comparison comparison, Rendering stored, Rendering actual) {
        if (comparison.isMostlyNoise()) {
            return Result.UNSTEADY;
        }
        List<Difference> ofStored = comparison.differences(stored);
        List<Difference> ofActual = comparison.differences(actual);
        if (ofStored.isEmpty() && ofActual.isEmpty()) {
            return Result.FRESH;
        }
        if (comparison.renders() < Examiner.MAX_RENDERS || !(ofStored.isEmpty() || ofActual.isEmpty())) {
            return Result.UNCHECKED;
        }
        findings.keep(
                page,
                stored,
                ofStored.isEmpty() ? ofActual.stream().map(Difference::reversed).toList() : ofStored);
        return Result.STALE;
    }
}
