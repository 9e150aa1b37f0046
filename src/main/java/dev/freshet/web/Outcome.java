package dev.freshet.web;

import dev.freshet.core.Reason;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import java.time.Duration;

/** What became of one request. {@link dev.freshet.http.RuleAdvice} turns a reason into the rule that would change it. */
public sealed interface Outcome {
    Resource resource();

    int status();

    /** Answered from the store. */
    record Hit(Resource resource, int status, Page page) implements Outcome {}

    /** Rendered or revalidated by the origin, and stored. The page's content is a {@link Copy}. */
    record Stored(Resource resource, int status, Duration originTime, Page page) implements Outcome {}

    /**
     * Neither served from the store nor stored.
     *
     * @param bypassed whether the request itself, and not its response, ruled the cache out
     * @param detail what set the reason off, such as the names of cookies; may be empty
     */
    record NotCached(Resource resource, int status, Duration originTime, boolean bypassed, Reason reason, String detail)
            implements Outcome {}
}
