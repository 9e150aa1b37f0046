package dev.freshet.attribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.base.Ascii;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.Query;
import dev.freshet.url.Resource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** For operators: whose each statement of a page's latest render was. It holds none of their values. */
public final class Accounts {
    static final long MAX_BYTES = 8L << 20;
    static final int MAX_LINES = 200;

    /** For a statement that no page depends on, whose text is not kept elsewhere. */
    private static final int MAX_SQL_LENGTH = 1_000;

    private static final int BYTES_PER_LINE = 150;

    /**
     * Statements of one shape that had the same verdict.
     *
     * @param connection that of the first; empty if an earlier render ran it
     * @param whose own, unsure or neighbour
     */
    public record Line(String sql, String connection, int times, String whose, String evidence, String explanation) {}

    /**
     * One render.
     *
     * @param refusing the statement that kept the page out of the cache, if one did
     * @param provisional whether the next render may well be judged otherwise
     */
    public record Account(List<Line> statements, @Nullable Line refusing, boolean provisional) {}

    private record Alike(String sql, Evidence evidence) {}

    private record Weighed(Account account, int bytes) {}

    private final Cache<Resource, Weighed> latest = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .<Resource, Weighed>weigher((page, weighed) -> page.url().typeA().length() + weighed.bytes())
            .executor(Runnable::run)
            .build();

    public Optional<Account> of(Resource resource) {
        return Optional.ofNullable(latest.getIfPresent(resource)).map(Weighed::account);
    }

    public Stream<Resource> pages() {
        return latest.asMap().keySet().stream();
    }

    public void forget(Resource resource) {
        latest.invalidate(resource);
    }

    public void put(Sorting sorting, Sorting.@Nullable Sorted refusing, boolean provisional) {
        Map<Alike, List<Sorting.Sorted>> alike = new LinkedHashMap<>();
        sorting.runs().stream()
                .sorted(Comparator.comparing(sorted -> sorted.evidence().whose()))
                .forEach(sorted -> alike.computeIfAbsent(
                                new Alike(sql(sorted.run()), sorted.evidence()), unused -> new ArrayList<>(1))
                        .add(sorted));
        List<Line> lines = new ArrayList<>();
        sorting.remembered().stream()
                .map(Footprint::shape)
                .distinct()
                .forEach(sql -> lines.add(line(sql, "", 1, Evidence.EARLIER_RENDER)));
        alike.forEach((kind, runs) -> lines.add(line(kind.sql(), runs.get(0), runs.size())));
        List<Line> kept = List.copyOf(lines.subList(0, Math.min(lines.size(), MAX_LINES)));
        int bytes = kept.stream()
                .mapToInt(line -> BYTES_PER_LINE
                        + line.connection().length()
                        + Math.min(line.sql().length(), MAX_SQL_LENGTH))
                .sum();
        Line cause = refusing == null ? null : line(sql(refusing.run()), refusing, 1);
        latest.put(
                sorting.flight.resource(), new Weighed(new Account(kept, cause, provisional), BYTES_PER_LINE + bytes));
    }

    private static Line line(String sql, Sorting.Sorted first, int times) {
        return line(sql, first.run().observation().sender().describe(), times, first.evidence());
    }

    private static Line line(String sql, String connection, int times, Evidence evidence) {
        return new Line(sql, connection, times, evidence.whose().code(), evidence.code(), evidence.explanation());
    }

    private static String sql(Run run) {
        Footprint footprint = run.footprint();
        Query query = run.observation().query();
        if (footprint != null) {
            return footprint.shape();
        }
        return query == null
                ? "(a statement that could not be read)"
                : Ascii.truncate(query.shape(), MAX_SQL_LENGTH, "…");
    }
}
