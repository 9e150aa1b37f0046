package dev.freshet.sim;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A value for each parameter of an experiment. Reading one is a look-up: do it before a model's inner loop. */
public record Values(Map<Parameter, Double> all) {
    public Values {
        all = Collections.unmodifiableMap(new LinkedHashMap<>(all));
    }

    public static Values defaults(List<Parameter> parameters, boolean isShort) {
        Map<Parameter, Double> all = new LinkedHashMap<>();
        parameters.forEach(parameter -> all.put(parameter, isShort ? parameter.brief() : parameter.standard()));
        return new Values(all);
    }

    public double get(Parameter parameter) {
        Double value = all.get(parameter);
        if (value == null) {
            throw new IllegalArgumentException("the experiment does not list the parameter " + parameter.name());
        }
        return value;
    }

    public int whole(Parameter parameter) {
        return Math.toIntExact(Math.round(get(parameter)));
    }

    /** The same, but for those that flags have set. */
    public Values with(Map<Parameter, Double> given) {
        Map<Parameter, Double> changed = new LinkedHashMap<>(all);
        changed.putAll(given);
        return new Values(changed);
    }

    public Values with(Parameter parameter, double value) {
        if (get(parameter) == value) {
            return this;
        }
        Map<Parameter, Double> changed = new LinkedHashMap<>(all);
        changed.put(parameter, value);
        return new Values(changed);
    }
}
