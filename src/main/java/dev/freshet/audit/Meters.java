package dev.freshet.audit;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/** The counts of the auditor and of shadow mode, for Micrometer. */
record Meters(Auditor auditor, Shadow shadow, Probation probation) implements MeterBinder {
    @Override
    public void bindTo(MeterRegistry registry) {
        byResult("freshet.audits", "Stored pages that the auditor took up", auditor.findings(), registry);
        byResult("freshet.shadow.hits", "Requests that would have been hits", shadow.findings(), registry);
        FunctionCounter.builder("freshet.shadow.requests", shadow, Shadow::requests)
                .description("Requests that passed in shadow mode")
                .register(registry);
        Gauge.builder(
                        "freshet.audit.probation.routes",
                        probation,
                        routes -> routes.terms().size())
                .description("Routes on a short lifetime after a mismatch")
                .register(registry);
    }

    private static void byResult(String name, String description, Findings findings, MeterRegistry registry) {
        for (Result result : Result.values()) {
            FunctionCounter.builder(name, findings, found -> found.countOf(result))
                    .description(description)
                    .tag("result", result.code())
                    .register(registry);
        }
    }
}
