package dev.freshet.refresh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.cache.CacheManager;
import dev.freshet.testing.Scenario;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RefreshTest {
    @Test
    void aHotPageComesBackUnaskedAndAColdOneDoesNot() throws Exception {
        try (Scenario shop = new Scenario(Map.of("freshet.refresh.rate", 100, "freshet.refresh.min-hits", 3))) {
            shop.cache("/product/1");
            for (int hit = 0; hit < 3; hit++) {
                shop.cache("/product/2");
            }
            int coldRenders = shop.site.renders("/product/1");

            shop.commit("update product set price = 11 where id = 1; update product set price = 12 where id = 2");

            await().until(() -> shop.bean(CacheManager.class).trackedPages() == 1);
            shop.client.get("/product/2").isHit().shows("12");
            assertThat(shop.site.renders("/product/1")).isEqualTo(coldRenders);
        }
    }
}
