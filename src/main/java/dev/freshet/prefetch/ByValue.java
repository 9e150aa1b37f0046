package dev.freshet.prefetch;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * VP: the {@code most} pages of the highest value, and none whose value is not positive.
 *
 * @param validation what it takes to learn that a copy is valid
 */
public record ByValue(int most, Duration validation) implements Policy {
    @Override
    public <K> List<K> mark(Map<K, Usage> pages, double charge) {
        return pages.entrySet().stream()
                .map(page -> Map.entry(page.getKey(), page.getValue().value(validation)))
                .filter(valued -> valued.getValue() > 0)
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(most)
                .map(Map.Entry::getKey)
                .toList();
    }
}
