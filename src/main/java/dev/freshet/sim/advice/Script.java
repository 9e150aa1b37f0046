package dev.freshet.sim.advice;

import static dev.freshet.sim.Parameter.real;
import static dev.freshet.sim.Parameter.whole;

import dev.freshet.report.Schedule;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Values;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What every candidate schedule is put through.
 *
 * @param views in the order of time, their seconds counted from the first, their pages numbered from 0
 * @param names the eURLs of the pages that are viewed
 * @param sitePages how many pages the updates are spread over; those past {@code names} nobody here views
 */
record Script(List<Step> views, List<Eurl> names, int sitePages, int visitors, Values values) {
    static final Parameter UPDATE_RATE = real("update-rate", 1, 0, 1_000, "Cached pages that go stale each second.");
    static final Parameter READING = real(
            "reading",
            30,
            0,
            600,
            "Seconds for which a page stays visible, and the phone listens; 0 for no listening.");
    static final Parameter REQUEST_BYTES =
            whole("request-bytes", 800, 0, 100_000, "Bytes of the headers of a request and its response.");
    static final Parameter PHONE_PAGES = whole("phone-pages", 200, 1, 100_000, "Pages that a phone keeps.");
    static final Parameter LEAST_SPAN = real(
            "least-span",
            60,
            1,
            86_400,
            "The least L times w to advise, in seconds: how long an edge may be cut off and keep its pages.");

    static final List<Parameter> PARAMETERS = List.of(UPDATE_RATE, READING, REQUEST_BYTES, PHONE_PAGES, LEAST_SPAN);

    // These keep one replay to a second or so at any update rate.
    private static final int MAX_SECONDS = 86_400;
    private static final int MAX_INTERVALS = 20_000;
    private static final int MAX_UPDATES = 100_000;
    private static final int MAX_VIEWS = 4_000;
    private static final int MIN_VIEWS = 40;
    private static final int MAX_VISITORS = 1_000;
    private static final double MAX_ENTRIES_HEARD = 1e6;

    /** A view, and whether it is its visitor's last. */
    record Step(long second, long visitor, int page, int bytes, boolean last) {}

    static Script of(Visits log, Values values, Schedule present) {
        double rate = values.get(UPDATE_RATE);
        double heardEach = rate * (values.get(LEAST_SPAN) + values.get(READING));
        int maxViews = (int) Math.max(MIN_VIEWS, Math.min(MAX_VIEWS, MAX_ENTRIES_HEARD / heardEach));
        double interval = EventLoop.toSeconds(present.interval().toNanos());
        double seconds = Math.min(Math.min(MAX_SECONDS, MAX_INTERVALS * interval), MAX_UPDATES / rate);
        List<View> chosen = log.sample().busiest((long) seconds, maxViews, MAX_VISITORS);
        Map<Long, Integer> numbers = new LinkedHashMap<>();
        Map<Long, Integer> sizes = new HashMap<>();
        Map<Long, Integer> lastViews = new HashMap<>();
        for (int i = 0; i < chosen.size(); i++) {
            View view = chosen.get(i);
            numbers.putIfAbsent(view.page(), numbers.size());
            sizes.merge(view.page(), view.bytes(), Math::max);
            lastViews.put(view.visitor(), i);
        }
        List<Step> steps = new ArrayList<>();
        for (View view : chosen) {
            int known = view.bytes() > 0 ? view.bytes() : sizes.getOrDefault(view.page(), 0);
            steps.add(new Step(
                    view.second() - chosen.get(0).second(),
                    view.visitor(),
                    Objects.requireNonNull(numbers.get(view.page())),
                    known > 0 ? known : log.meanBytes(),
                    lastViews.getOrDefault(view.visitor(), 0) == steps.size()));
        }
        int sitePages = (int) Math.min(
                Integer.MAX_VALUE, Math.max(numbers.size(), log.sample().pages()));
        return new Script(
                steps, numbers.keySet().stream().map(Eurl::new).toList(), sitePages, lastViews.size(), values);
    }

    Script withoutListening() {
        return new Script(views, names, sitePages, visitors, values.with(READING, 0));
    }

    long seconds() {
        return views.get(views.size() - 1).second();
    }

    /** Whether a window is short enough to be filled before a replay, at the update rate. */
    boolean canFill(Duration span) {
        return span.toSeconds() * values.get(UPDATE_RATE) <= 3 * MAX_UPDATES;
    }
}
