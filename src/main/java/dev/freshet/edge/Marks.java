package dev.freshet.edge;

import dev.freshet.config.PrefetchProperties;
import dev.freshet.core.Ticker;
import dev.freshet.prefetch.ByPowerLevel;
import dev.freshet.prefetch.ByRatio;
import dev.freshet.prefetch.ByTargetTime;
import dev.freshet.prefetch.ByValue;
import dev.freshet.prefetch.Demand;
import dev.freshet.prefetch.Policy;
import dev.freshet.prefetch.Usage;
import dev.freshet.url.Eurl;
import dev.freshet.web.Refills;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Applies the configured policy to the edge's invalid entries. */
final class Marks {
    private final Demand<Refills.Name> demand;
    private final @Nullable Policy policy;
    private final DoubleSupplier charge;

    Marks(Demand<Refills.Name> demand, PrefetchProperties settings, Ticker ticker) {
        ByValue valuable = new ByValue(settings.pages(), settings.validationDelay());
        Path battery = settings.battery();
        this.demand = demand;
        this.charge = battery == null ? () -> 1 : new Battery(battery);
        this.policy = switch (settings.policy()) {
            case OFF -> null;
            case PAR -> new ByRatio(settings.beta(), settings.pages(), settings.lowCharge());
            case VP -> valuable;
            case AVP_T -> new ByTargetTime(valuable, settings.targetTime(), ticker);
            case AVP_P -> new ByPowerLevel(valuable);
        };
    }

    /** The invalid entries that the edge fetches by its own choice, the most deserving first. */
    synchronized Map<Refills.Name, Eurl> chosen() {
        Map<Refills.Name, Eurl> chosen = new LinkedHashMap<>();
        if (policy != null) {
            Map<Refills.Name, Eurl> missing = demand.missing();
            // Asked even when nothing is missing, since it may be following the battery.
            for (Refills.Name name : policy.mark(
                    missing.isEmpty() ? Map.<Refills.Name, Usage>of() : demand.usage(), charge.getAsDouble())) {
                Eurl eurl = missing.get(name);
                if (eurl != null) {
                    chosen.put(name, eurl);
                }
            }
        }
        return chosen;
    }

    /** The invalid entries for which a push is taken: those that the policy marks, or without one, all. */
    Map<Refills.Name, Eurl> welcome() {
        return policy == null ? demand.missing() : chosen();
    }
}
