package dev.freshet.prefetch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * VP: the {@code most} pages of the highest value, and none whose value is not positive.
 *
 * @param validation what it takes to learn that a copy is valid
 */
public record ByValue(int most, Duration validation) implements Policy {
    private record Valued<K>(K page, double value) {}

    @Override
    public <K> List<K> mark(Map<K, Usage> pages, double charge) {
        List<Valued<K>> ranked = new ArrayList<>(pages.size());
        pages.forEach((page, usage) -> {
            double value = usage.value(validation);
            if (value > 0) {
                ranked.add(new Valued<>(page, value));
            }
        });
        ranked.sort((a, b) -> Double.compare(b.value(), a.value()));
        return ranked.stream().limit(most).map(Valued::page).toList();
    }
}
