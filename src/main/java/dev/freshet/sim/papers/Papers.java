package dev.freshet.sim.papers;

import dev.freshet.sim.Experiment;
import dev.freshet.sim.adhoc.NeighbourExperiment;
import dev.freshet.sim.areas.AreaExperiment;
import dev.freshet.sim.counters.CounterPaper;
import dev.freshet.sim.elision.Elision;
import dev.freshet.sim.power.PowerPaper;
import java.util.ArrayList;
import java.util.List;

/** Every experiment that {@code freshet simulate} knows. */
public final class Papers {
    private Papers() {}

    /** In the order of their numbers. */
    public static List<Experiment> all() {
        List<Experiment> all = new ArrayList<>();
        // Paper 000
        all.add(new CounterPaper());

        // Paper 001
        all.add(new AreaExperiment());

        // Paper 002
        all.add(new PowerPaper());

        // Paper 003
        all.add(new Elision());

        // Paper 004
        all.add(new NeighbourExperiment());

        return List.copyOf(all);
    }
}
