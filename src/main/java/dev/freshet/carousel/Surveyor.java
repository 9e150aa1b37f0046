package dev.freshet.carousel;

import com.google.common.collect.EvictingQueue;
import dev.freshet.cache.CacheListener;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Place;
import dev.freshet.geo.Plan;
import dev.freshet.store.Page;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Keeps the plan, and adjusts its grid to the places of the pages that were stored last. */
final class Surveyor implements CacheListener {
    private static final int SAMPLE = 65_536;
    private static final int LEAST_SAMPLE = 16;
    private static final Duration REST = Duration.ofSeconds(1);

    private final Queue<Place> sample = EvictingQueue.create(SAMPLE);
    private volatile Plan plan;
    private long sinceAdjustment;
    private long adjustedFor = LEAST_SAMPLE;

    Surveyor(Plan first) {
        this.plan = first;
    }

    Plan plan() {
        return plan;
    }

    @Override
    public void stored(Page page) {
        PagePlace.of(page).ifPresent(this::note);
    }

    /** Each new plan costs the carousel's readers a request, so there is one only when half of the sample is new. */
    Duration adjust() {
        List<Place> places;
        synchronized (this) {
            if (sinceAdjustment < Math.min(adjustedFor, SAMPLE / 2)) {
                return REST;
            }
            places = new ArrayList<>(sample);
            adjustedFor = places.size();
            sinceAdjustment = 0;
        }
        plan = new Plan(Grid.adjusted(places, plan.grid().order()), plan.layout(), plan.filters());
        return REST;
    }

    private synchronized void note(Place place) {
        sample.add(place);
        sinceAdjustment++;
    }
}
