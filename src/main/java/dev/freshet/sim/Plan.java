package dev.freshet.sim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** What an experiment asks for: runs, and the figures and claims to make of them. */
public final class Plan {
    private record Key(Model model, Values values) {}

    private final Experiment.Paper paper;
    private final boolean isShort;
    private final Map<Parameter, Double> given;
    private final Values values;
    private final Map<Key, Runs> runs = new LinkedHashMap<>();
    private final Map<String, Figure> figures = new LinkedHashMap<>();
    private final List<Claim> claims = new ArrayList<>();
    private final List<Claim> headlines = new ArrayList<>();

    private Plan(Experiment experiment, boolean isShort, Map<Parameter, Double> given) {
        this.paper = experiment.paper();
        this.isShort = isShort;
        this.given = Map.copyOf(given);
        this.values = Values.defaults(experiment.parameters(), isShort).with(given);
    }

    /** An experiment's plan, with the parameters that flags have set. */
    public static Plan of(Experiment experiment, boolean isShort, Map<Parameter, Double> given) {
        Plan plan = new Plan(experiment, isShort, given);
        experiment.plan(plan);
        return plan;
    }

    public Experiment.Paper paper() {
        return paper;
    }

    /** Whether this is the short run, which takes a second or two for a paper, and has the same figures and claims. */
    public boolean isShort() {
        return isShort;
    }

    /** The defaults, or what flags have set. */
    public Values values() {
        return values;
    }

    /** The x values of a figure, rising: these (only the ends in a short run), and the one that a flag has set. */
    public List<Double> sweep(Parameter parameter, double... points) {
        TreeSet<Double> chosen = new TreeSet<>();
        for (int i = 0; i < points.length; i++) {
            if (!isShort || i == 0 || i == points.length - 1) {
                chosen.add(points[i]);
            }
        }
        if (given.containsKey(parameter)) {
            chosen.add(given.get(parameter));
        }
        return List.copyOf(chosen);
    }

    /** Asks for a model to be run under each seed. Asking again costs nothing. */
    public Runs runs(Model model, Values at) {
        return runs.computeIfAbsent(new Key(model, at), key -> new Runs(model, at));
    }

    /** Starts a figure, whose files will be {@code NUMBER-name.csv} and {@code .svg}. Labels state their units. */
    public Figure figure(String name, String title, String xLabel, String yLabel) {
        Figure figure = new Figure(name, title, xLabel, yLabel);
        if (figures.putIfAbsent(name, figure) != null) {
            throw new IllegalArgumentException("two figures are named " + name);
        }
        return figure;
    }

    /** Adds a row to claims.csv; see {@link Claim}. */
    public Claim claim(
            String text, String published, Tolerance tolerance, Measure measured, String unit, String reason) {
        Claim claim = new Claim(text, published, tolerance, measured, unit, reason);
        claims.add(claim);
        return claim;
    }

    /** Makes a claim one of the few that docs/papers.md shows before the others are unfolded. */
    public void headline(Claim claim) {
        headlines.add(claim);
    }

    public boolean isHeadline(Claim claim) {
        return headlines.contains(claim);
    }

    /** Whether this is the full run at the paper's own parameters, of which the claims' reasons speak. */
    public boolean isThePapers() {
        return !isShort
                && values.equals(Values.defaults(List.copyOf(values.all().keySet()), false));
    }

    public List<Figure> figures() {
        return List.copyOf(figures.values());
    }

    public List<Claim> claims() {
        return List.copyOf(claims);
    }

    List<Runs> allRuns() {
        return List.copyOf(runs.values());
    }
}
