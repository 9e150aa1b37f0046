package dev.freshet.sim;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The runs of one model at one set of values, one for each seed. */
public final class Runs {
    private final Model model;
    private final Values values;
    private final Map<Integer, Map<String, Double>> readings = new ConcurrentHashMap<>();

    Runs(Model model, Values values) {
        this.model = model;
        this.values = values;
    }

    /** What the model records under that name. */
    public Measure get(String reading) {
        return seed -> {
            Double value = readings.getOrDefault(seed, Map.of()).get(reading);
            if (value == null) {
                throw new IllegalStateException(model + " has not recorded " + reading);
            }
            return value;
        };
    }

    Model model() {
        return model;
    }

    Values values() {
        return values;
    }

    void run(int seed, Trial trial) {
        model.run(values, trial);
        readings.put(seed, trial.readings());
    }
}
