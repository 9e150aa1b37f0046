package dev.freshet.sim.advice;

import dev.freshet.core.SetupException;
import dev.freshet.report.Schedule;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Searches the schedules for the one that costs a site's phones the fewest bytes, and words the advice. */
public final class Adviser {
    public static final List<Parameter> PARAMETERS = Script.PARAMETERS;
    public static final Parameter UPDATE_RATE = Script.UPDATE_RATE;

    private static final int[] INTERVALS = {5, 20, 60, 300};
    private static final int[] PER_INTERVAL = {1, 2, 5, 10};
    private static final int MAX_WINDOW = 1_000;
    private static final int MAX_SPAN = 86_400;
    private static final int SPAN_STEP = 3;

    /** Schedules within this factor of the cheapest count as equally cheap. */
    private static final double NEARLY = 1.02;

    /** A window that costs this much more than the cheapest ends the search for longer ones. */
    private static final double HOPELESS = 1.15;

    private static final int FEW_VIEWS = 200;
    private static final int FEW_VISITORS = 5;

    private final Script script;
    private final Schedule present;
    private final long seed;
    private final Map<Schedule, Bill> bills = new LinkedHashMap<>();

    /** Prepares to compare other schedules with the present one. */
    public Adviser(Visits log, Values values, Schedule present, long seed) {
        this.script = Script.of(log, values, present);
        this.present = present;
        this.seed = seed;
        if (!script.canFill(present.span())
                || !script.canFill(Duration.ofSeconds((long) values.get(Script.LEAST_SPAN)))) {
            throw new SetupException(
                    "At that --update-rate the window would hold far more than a report's 65,536 pages; lower --least-span, --reports.window or --reports.interval.");
        }
    }

    /** The advice, as lines for the operator. The search takes a while, and says how far it has got. */
    public List<String> advise(Consumer<String> progress) {
        Schedule best = search(progress);
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Replayed %s by %s over %,d s, with %s updates a second among %s.",
                counted(script.views().size(), "view"),
                counted(script.visitors(), "visitor"),
                script.seconds(),
                Parameter.plain(script.values().get(UPDATE_RATE)),
                counted(script.sitePages(), "page")));
        if (script.views().size() < FEW_VIEWS) {
            lines.add("That is few views, so the advice is rough.");
        } else if (script.visitors() < FEW_VISITORS) {
            lines.add("That is few visitors: if the log names a proxy in their place, it overstates the hits.");
        }
        lines.add("");
        lines.add("Expected bytes for a phone, for each page view:");
        lines.add(row("", "L", "w", "m", "polls", "pushes", "headers", "pages", "total", "hits"));
        lines.add(row("Advised", best));
        lines.add(row("Present", present));
        lines.add(row(
                "Most hits",
                first(
                        bills.keySet().stream(),
                        Comparator.comparingLong((Schedule s) -> -bill(s).hits)
                                .thenComparingLong(s -> bill(s).total()))));
        boolean listens = script.values().get(Script.READING) > 0;
        if (listens) {
            lines.add(row("Polling", best, new Replay(script.withoutListening(), best, seed).run()));
        }
        lines.add(row("No worker", "", "", "", "", "", "", "", each(bill(best).withoutWorker), ""));
        if (listens) {
            lines.add(
                    "Polling is the advice with freshet.phone.listen=false: changes are then not pushed to an open page.");
        }
        if (bill(best).withoutWorker < bill(best).total()) {
            lines.add("With this traffic the advised schedule still costs more bytes than plain revalidation does.");
        }
        lines.addAll(List.of(
                "",
                "Advice: L = " + time(best) + ", w = " + best.window() + ", m = " + best.reportsPerInterval()
                        + ". For the file of --config:",
                "",
                "freshet:",
                "  reports:",
                "    interval: " + time(best),
                "    window: " + best.window(),
                "    per-interval: " + best.reportsPerInterval()));
        return lines;
    }

    /** Of the schedules that are nearly the cheapest, the one with the most hits; the present one wins a tie. */
    Schedule search(Consumer<String> progress) {
        double leastSpan = script.values().get(Script.LEAST_SPAN);
        bill(present);
        for (int interval : INTERVALS) {
            progress.accept("Trying windows for L = " + interval + "s");
            long cheapest = Long.MAX_VALUE;
            for (double span = leastSpan; span <= Math.min(MAX_SPAN, interval * MAX_WINDOW); span *= SPAN_STEP) {
                Schedule schedule = new Schedule(
                        Duration.ofSeconds(interval), (int) Math.ceil(span / interval), 1, present.maxEntries());
                if (span > leastSpan && !script.canFill(schedule.span())) {
                    break;
                }
                cheapest = Math.min(cheapest, bill(schedule).total());
                if (bill(schedule).total() > HOPELESS * cheapest || span > script.seconds()) {
                    break;
                }
            }
        }
        Schedule leader = choose(leastSpan);
        progress.accept("Trying values of m for L = " + time(leader));
        for (int perInterval : PER_INTERVAL) {
            bill(new Schedule(leader.interval(), leader.window(), perInterval, leader.maxEntries()));
        }
        return choose(leastSpan);
    }

    private Schedule choose(double leastSpan) {
        List<Schedule> allowed = bills.keySet().stream()
                .filter(schedule -> schedule.span().toMillis() >= 1000 * leastSpan)
                .toList();
        long cheapest = allowed.stream()
                .mapToLong(schedule -> bill(schedule).total())
                .min()
                .orElseThrow();
        return first(
                allowed.stream().filter(schedule -> bill(schedule).total() <= NEARLY * cheapest),
                Comparator.comparingLong((Schedule schedule) -> -bill(schedule).hits)
                        .thenComparing(schedule -> !schedule.equals(present))
                        .thenComparingLong(schedule -> bill(schedule).total()));
    }

    private static Schedule first(Stream<Schedule> schedules, Comparator<Schedule> order) {
        return schedules.min(order).orElseThrow();
    }

    private Bill bill(Schedule schedule) {
        return bills.computeIfAbsent(schedule, key -> new Replay(script, key, seed).run());
    }

    private String row(String name, Schedule schedule) {
        return row(name, schedule, bill(schedule));
    }

    private String row(String name, Schedule schedule, Bill bill) {
        return row(
                name,
                time(schedule),
                Integer.toString(schedule.window()),
                Integer.toString(schedule.reportsPerInterval()),
                each(bill.polls),
                each(bill.pushes),
                each(bill.requests),
                each(bill.pages),
                each(bill.total()),
                String.format(
                        Locale.ROOT,
                        "%.1f%%",
                        100.0 * bill.hits / script.views().size()));
    }

    private static String row(String name, String l, String w, String m, String... figures) {
        return (String.format(Locale.ROOT, "%-9s %6s %4s %3s", name, l, w, m)
                        + Stream.of(figures)
                                .map(figure -> String.format(Locale.ROOT, " %8s", figure))
                                .collect(Collectors.joining()))
                .stripTrailing();
    }

    private String each(long bytes) {
        return String.format(
                Locale.ROOT, "%,.0f", (double) bytes / script.views().size());
    }

    private static String counted(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    private static String time(Schedule schedule) {
        long millis = schedule.interval().toMillis();
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }
}
