package dev.freshet.testing;

import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** Small pages for tests of the store. */
public final class Pages {
    private Pages() {}

    public record Text(String body) implements Content {
        @Override
        public int weight() {
            return body.length();
        }

        @Override
        public byte[] staticBody() {
            return body.getBytes(StandardCharsets.UTF_8);
        }
    }

    public static Resource resource(String target) {
        return new Resource("http", "shop.test", new PageUrl(target));
    }

    public static Page page(String target, String variant, String body) {
        return new Page(
                resource(target), variant, new Text(body), Duration.ofHours(1).toNanos(), null);
    }
}
