package dev.freshet.phone;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.testing.Browser;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * What crosses a phone's link in 100 page views, with the worker and with ETag revalidation alone.
 * Run on demand: {@code mvn test -Dtest=PhoneBenchmark -Dpace=250}, the milliseconds from one view to the next.
 */
class PhoneBenchmark {
    private static final int VIEWS = 100;
    private static final int PAGES = 20;
    private static final int VIEWS_PER_COMMIT = 10;
    private static final Duration PACE = Duration.ofMillis(Long.getLong("pace", 250));

    /** One browser and its link. Both kinds see the same pages at the same moments. */
    private record Reader(String name, Browser browser, Airlink link) {
        void view(int id) {
            browser.open(link.url("/item/" + id));
        }

        void report(String stage) {
            System.out.printf(
                    "%s, %s: %d requests (%d pages, %d polls), %d bytes%n",
                    stage,
                    name,
                    link.requests.size(),
                    link.requestsFor("/item/"),
                    link.requestsFor("/_freshet/report?"),
                    link.bytes.getAndSet(0));
            link.requests.clear();
        }
    }

    @Test
    void aHundredViewsOfPagesSeenBefore() throws Exception {
        try (Browser first = Browser.phone();
                Browser second = Browser.phone();
                Scenario shop = new Scenario();
                Airlink withWorker = new Airlink(shop.gateway().port());
                Airlink without = new Airlink(shop.gateway().port())) {
            shop.site.page("/item/", visit -> {
                visit.header("Content-Type", "text/html");
                boolean tagged = withWorker
                        .url("")
                        .endsWith(visit.exchange().getRequestHeaders().getFirst("Host"));
                return page(Integer.parseInt(visit.id()), visit, tagged);
            });
            List<Reader> readers =
                    List.of(new Reader("worker", first, withWorker), new Reader("ETag", second, without));
            readers.forEach(reader -> reader.view(PAGES + 1));
            first.until("freshet.source");
            IntStream.rangeClosed(1, PAGES).forEach(id -> readers.forEach(reader -> reader.view(id)));
            readers.forEach(reader -> reader.report("first sight of " + (PAGES + 1) + " pages"));

            Random random = new Random(1);
            long start = System.nanoTime();
            for (int view = 0, id = PAGES; view < VIEWS; view++) {
                if (view % VIEWS_PER_COMMIT == 0) {
                    shop.commit("update product set price = price + 1 where id = " + random.nextInt(1, 101));
                }
                TimeUnit.NANOSECONDS.sleep(start + view * PACE.toNanos() - System.nanoTime());
                id = (id + random.nextInt(PAGES - 1)) % PAGES + 1;
                for (Reader reader : readers) {
                    reader.view(id);
                }
                assertThat(first.text()).isEqualTo(second.text());
            }
            String stage = VIEWS + " views in "
                    + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s";
            readers.forEach(reader -> reader.report(stage));
        }
    }

    /** About 5 KB gzipped, the object size of Chang, Hong and Ting. */
    private static String page(int id, ScriptedSite.Visit visit, boolean tagged) throws SQLException {
        String filler =
                new Random(id).ints(1_100).mapToObj(Integer::toHexString).collect(Collectors.joining());
        return "<!doctype html><head><link rel=icon href=data:,>"
                + (tagged ? "<script src='/_freshet/page.js' defer></script>" : "") + "</head><body><!-- " + filler
                + " -->" + visit.sql("select id, price from product where id = " + id);
    }
}
