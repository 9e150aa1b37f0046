package dev.freshet.geo;

import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What it takes a reader to check pages against a cycle that repeats, if it sleeps through the slots that it does
 * not need.
 *
 * @param accessTime from tuning in to the end of the last filter needed, in bytes of filters
 * @param fragments how often it had to wake
 * @param bytesHeard the filters that it was awake for
 * @param toAsk the pages for which even the finest filter said "maybe"; the others are unchanged
 */
public record Reception(long accessTime, int fragments, long bytesHeard, List<Eurl> toAsk) {
    /**
     * Follows the cycle until every page is settled.
     *
     * @param tunedIn bytes since the start of some cycle; a filter that has begun by then is missed
     * @param pagesByCell the pages to check in each cell of the reader's range; a cell without any still has its
     *     first filter heard
     */
    public static Reception of(Cycle cycle, long tunedIn, Map<Integer, List<Eurl>> pagesByCell) {
        Plan plan = cycle.plan();
        Layout layout = plan.layout();
        int start = Math.floorMod(tunedIn, plan.length());
        NavigableMap<Long, Map<Integer, List<Eurl>>> agenda = new TreeMap<>();
        pagesByCell.forEach((cell, pages) -> await(agenda, layout.nextSlot(cell, plan.slotFrom(start)), cell, pages));
        List<Eurl> toAsk = new ArrayList<>();
        long end = start;
        long bytesHeard = 0;
        int fragments = 0;
        while (!agenda.isEmpty()) {
            var due = agenda.pollFirstEntry();
            int slot = (int) (due.getKey() % layout.slots());
            Filter filter = cycle.filter(slot);
            long begins = due.getKey() / layout.slots() * plan.length() + plan.offset(slot);
            fragments += fragments == 0 || begins > end ? 1 : 0;
            end = begins + filter.length();
            bytesHeard += filter.length();
            due.getValue().forEach((cell, pages) -> {
                List<Eurl> waiting = new ArrayList<>();
                for (Eurl page : pages) {
                    switch (Finding.of(layout.block(slot), filter, page)) {
                        case WAIT -> waiting.add(page);
                        case ASK -> toAsk.add(page);
                        case UNCHANGED -> {}
                    }
                }
                if (!waiting.isEmpty()) {
                    await(agenda, layout.nextSlot(cell, due.getKey() + 1), cell, waiting);
                }
            });
        }
        return new Reception(end - start, fragments, bytesHeard, toAsk);
    }

    private static void await(Map<Long, Map<Integer, List<Eurl>>> agenda, long slot, int cell, List<Eurl> pages) {
        agenda.computeIfAbsent(slot, unused -> new TreeMap<>()).put(cell, pages);
    }
}
