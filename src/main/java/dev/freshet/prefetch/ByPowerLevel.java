package dev.freshet.prefetch;

import java.util.List;
import java.util.Map;

/** AVP_P: of the pages that VP would mark, a share that falls in steps with the battery. */
public record ByPowerLevel(ByValue valuable) implements Policy {
    @Override
    public <K> List<K> mark(Map<K, Usage> pages, double charge) {
        List<K> ranked = valuable.mark(pages, charge);
        return ranked.subList(0, ranked.size() * percentAt(charge) / 100);
    }

    private static int percentAt(double charge) {
        if (charge > 0.5) return 100;
        if (charge > 0.3) return 70;
        if (charge > 0.2) return 50;
        return charge > 0.1 ? 30 : 10;
    }
}
