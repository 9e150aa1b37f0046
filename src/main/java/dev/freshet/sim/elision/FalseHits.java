package dev.freshet.sim.elision;

import static dev.freshet.sim.elision.Workload.CACHE_SIZE;
import static dev.freshet.sim.elision.Workload.COUNTING;
import static dev.freshet.sim.elision.Workload.FILTER_CLIENTS;
import static dev.freshet.sim.elision.Workload.PAGES;
import static dev.freshet.sim.elision.Workload.UPDATE_RATE;

import dev.freshet.client.CountingFilter;
import dev.freshet.sim.Dice;
import dev.freshet.sim.Model;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.url.Eurl;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** How often the client's Bloom filter claims an updated page that the client does not hold. */
record FalseHits() implements Model {
    static final String PERCENT = "false hits";

    /** A full cache, in which another page takes the place of each that is dropped. */
    private static final class Shelf {
        final CountingFilter filter = new CountingFilter();
        final BitSet held = new BitSet();
        int size;
        long absent;
        long falseHits;

        void fill(int capacity, int draws, Workload site, Dice dice) {
            for (int i = 0; i < draws && size < capacity; i++) {
                int page = site.draw(dice);
                if (!held.get(page)) {
                    held.set(page);
                    filter.add(PageNames.eurl(page));
                    size++;
                }
            }
        }

        void reported(int page, Eurl name) {
            boolean hit = filter.mightHold(name);
            if (!held.get(page)) {
                absent++;
                falseHits += hit ? 1 : 0;
            } else if (hit) {
                held.clear(page);
                filter.remove(name);
                size--;
            } else {
                throw new IllegalStateException("the filter missed a page that is held");
            }
        }
    }

    @Override
    public Cost cost(Values values) {
        double steps = values.get(UPDATE_RATE) * values.get(COUNTING) + Workload.FILLING_DRAWS * values.get(CACHE_SIZE);
        return new Cost(
                values.get(FILTER_CLIENTS) * steps * 1e-7,
                values.get(FILTER_CLIENTS) * (70_000 + values.get(PAGES) / 4));
    }

    @Override
    public void run(Values values, Trial trial) {
        Workload site = Workload.of(values);
        Dice queries = trial.dice("queries");
        Dice updates = trial.dice("updates");
        int capacity = values.whole(CACHE_SIZE);
        List<Shelf> shelves =
                Stream.generate(Shelf::new).limit(values.whole(FILTER_CLIENTS)).toList();
        shelves.forEach(shelf -> shelf.fill(capacity, Workload.FILLING_DRAWS * capacity, site, queries));
        trial.loop().poisson(values.get(UPDATE_RATE), updates, () -> {
            int page = site.draw(updates);
            Eurl name = PageNames.eurl(page);
            for (Shelf shelf : shelves) {
                shelf.reported(page, name);
                shelf.fill(capacity, Workload.FILLING_DRAWS, site, queries);
            }
        });
        trial.loop().runFor(values.get(COUNTING));
        trial.record(
                PERCENT,
                100.0
                        * shelves.stream().mapToLong(shelf -> shelf.falseHits).sum()
                        / shelves.stream().mapToLong(shelf -> shelf.absent).sum());
    }
}
