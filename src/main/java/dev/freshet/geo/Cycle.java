package dev.freshet.geo;

import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The filters of one turn of the carousel: the placed pages that went above one counter, up to a stamp. */
public final class Cycle {
    private final Plan plan;
    private final long from;
    private final Stamp to;
    private final byte[] filters;

    /** Starts with empty filters. */
    public Cycle(Plan plan, long from, Stamp to) {
        this.plan = plan;
        this.from = from;
        this.to = to;
        this.filters = new byte[plan.length()];
    }

    public Plan plan() {
        return plan;
    }

    public Stamp to() {
        return to;
    }

    /** Enters a page that went, in the one filter of each subcycle that covers its place. */
    public void add(Eurl page, Place place) {
        int cell = plan.grid().cellOf(place);
        for (int subcycle = 0; subcycle < plan.layout().subcycles(); subcycle++) {
            filter(plan.layout().slotOf(cell, subcycle)).add(page);
        }
    }

    public Filter filter(int slot) {
        return plan.filter(filters, 0, slot);
    }

    /** One subcycle, cut up for sending. */
    public List<Fragment> fragments(int subcycle) {
        List<Fragment> fragments = new ArrayList<>();
        int first = subcycle * plan.layout().slotsPerSubcycle();
        int end = first + plan.layout().slotsPerSubcycle();
        for (int next = first + 1; next <= end; next++) {
            if (next == end || plan.offset(next + 1) - plan.offset(first) > Fragment.MAX_FILTER_BYTES) {
                byte[] part = Arrays.copyOfRange(filters, plan.offset(first), plan.offset(next));
                fragments.add(new Fragment(plan.id(), from, to, first, part));
                first = next;
            }
        }
        return fragments;
    }
}
