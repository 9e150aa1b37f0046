package dev.freshet.cli;

import dev.freshet.config.ReportProperties;
import dev.freshet.core.SetupException;
import dev.freshet.sim.Experiment;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Runner;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.advice.Adviser;
import dev.freshet.sim.output.Folder;
import dev.freshet.sim.output.PapersPage;
import dev.freshet.sim.output.Result;
import dev.freshet.sim.output.Verdict;
import dev.freshet.sim.papers.Papers;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description = {
            "Reproduces the papers' experiments, or advises on reports from an access log.",
            "",
            "  freshet simulate --all --out results",
            "  freshet simulate 003 --clients 40",
            "  freshet simulate --access-log access.log.gz --update-rate 2",
            "",
            "A parameter's flag without its paper's number sets it for every paper that has it.",
            ""
        })
final class SimulateCommand extends Subcommand {
    private static final Parameter SEED = Parameter.whole("seed", 1, 0, Integer.MAX_VALUE, "");
    private static final Parameter SEEDS =
            Parameter.whole("seeds", 5, 1, 1_000, "").whenShort(2);
    private static final Parameter THREADS = Parameter.whole("threads", 1, 1, 1_024, "");
    private static final int PROGRESS_STEPS = 10;

    @Parameters(
            arity = "0..*",
            paramLabel = "PAPER",
            split = ",",
            hideParamSyntax = true,
            description = "The numbers of the papers to run, as listed below.")
    private List<String> named = new ArrayList<>();

    @Option(
            names = "--paper",
            paramLabel = "PAPER",
            split = ",",
            hideParamSyntax = true,
            description = "The same as a number without the flag.")
    private List<String> flagged = new ArrayList<>();

    @Option(names = "--all", description = "Runs every paper.")
    private boolean all;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the files go. Default: ./freshet-results.")
    private @Nullable Path directory;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same files. Default: 1.")
    private @Nullable String seed;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Runs behind each mean, from 1 to 1000. Default: 5, and 2 in a short run.")
    private @Nullable String seeds;

    @Option(names = "--short", description = "Runs small models, to try things out. It says little about the claims.")
    private boolean isShort;

    @Option(names = "--threads", paramLabel = "N", description = "Runs at a time. Default: one for each core.")
    private @Nullable String threads;

    @Option(names = "--docs", paramLabel = "DIR", description = "Also rewrites the tables and plots of DIR/papers.md.")
    private @Nullable Path docs;

    @Option(
            names = {"--access-log", "--log"},
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "Logs to advise from, in the common or the combined format, gzipped or not; - is standard input.")
    private List<Path> logs = new ArrayList<>();

    private final List<Experiment> known = Papers.all();

    @SuppressWarnings("NullAway.Init") // picocli calls describe before anything else
    private CommandSpec spec;

    @SuppressWarnings("NullAway.Init")
    private ParameterFlags parameters;

    @Spec
    void describe(CommandSpec command) {
        spec = command;
        parameters = new ParameterFlags(command);
        parameters.add(
                "With --access-log, which needs --update-rate:", "", Adviser.PARAMETERS, Set.of(Adviser.UPDATE_RATE));
        for (Experiment experiment : known) {
            parameters.add(
                    number(experiment) + ": " + experiment.paper().title(),
                    number(experiment) + ".",
                    experiment.parameters(),
                    Set.of());
        }
    }

    @Override
    int run(Settings settings, PrintWriter out) throws IOException, InterruptedException {
        if (logs.isEmpty()) {
            simulate(out);
        } else {
            advise(settings, out);
        }
        return 0;
    }

    private void advise(Settings settings, PrintWriter out) {
        if (all
                || !named.isEmpty()
                || !flagged.isEmpty()
                || docs != null
                || isShort
                || seeds != null
                || threads != null) {
            throw new SetupException(
                    "--access-log goes with no paper, nor with --all, --docs, --short, --seeds or --threads.");
        }
        Map<Parameter, Double> given = parameters.given("", Adviser.PARAMETERS);
        parameters.refuseUnused("--access-log");
        Folder folder = directory == null ? null : new Folder(directory);
        List<String> lines = LogAdvice.give(
                logs,
                given,
                settings.get(ReportProperties.class),
                whole(SEED, seed, SEED.standard()),
                out,
                spec.commandLine().getErr());
        if (folder != null) {
            folder.write("advice.txt", String.join("\n", lines) + "\n");
        }
    }

    private void simulate(PrintWriter out) throws IOException, InterruptedException {
        List<Experiment> chosen = chosen();
        List<String> numbers = chosen.stream().map(SimulateCommand::number).toList();
        List<Plan> plans = new ArrayList<>();
        for (Experiment experiment : chosen) {
            Map<Parameter, Double> given = parameters.given(number(experiment) + ".", experiment.parameters());
            if (docs != null && (isShort || !given.isEmpty())) {
                throw new SetupException("--docs needs a full run at the papers' own parameters.");
            }
            plans.add(Plan.of(experiment, isShort, given));
        }
        parameters.refuseUnused("paper " + String.join(" or ", numbers));
        int first = whole(SEED, seed, SEED.standard());
        int count = whole(SEEDS, seeds, isShort ? SEEDS.brief() : SEEDS.standard());
        Runner runner = new Runner(
                first, count, whole(THREADS, threads, Runtime.getRuntime().availableProcessors()));
        plans.forEach(runner::check);
        PapersPage page = docs == null ? null : new PapersPage(docs, numbers);
        Path place = Objects.requireNonNullElse(directory, Path.of("freshet-results"));
        Folder folder = new Folder(place);

        List<Result> results = new ArrayList<>();
        for (Plan plan : plans) {
            results.add(new Result(plan, first, count, run(runner, plan)));
            print(results.get(results.size() - 1), out);
        }
        folder.write(results);
        if (page != null) {
            page.refresh(results);
        }
        if (isShort) {
            out.println("This was a short run, which says little about the claims.");
        }
        out.println("The claims, their reasons and the plots are in " + place.resolve(Folder.PAGE) + ".");
    }

    private long run(Runner runner, Plan plan) throws InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        long start = System.nanoTime();
        try {
            return runner.run(plan, (done, total) -> {
                if (done * PROGRESS_STEPS / total > (done - 1) * PROGRESS_STEPS / total) {
                    err.printf(
                            Locale.ROOT,
                            "Paper %s: %d of %d runs, %.1f s%n",
                            plan.paper().number(),
                            done,
                            total,
                            (System.nanoTime() - start) / 1e9);
                    err.flush();
                }
            });
        } catch (StalePageException stale) {
            throw new SetupException(String.valueOf(stale.getMessage()), stale);
        }
    }

    private static void print(Result result, PrintWriter out) {
        out.println(
                result.plan().paper().number() + ": " + result.plan().paper().title());
        for (Verdict verdict : result.verdicts()) {
            out.printf(
                    Locale.ROOT,
                    "  %-4s%s: %s (published: %s)%n",
                    verdict.word(),
                    verdict.claim().text(),
                    verdict.measured(),
                    verdict.claim().published());
        }
        out.flush();
    }

    private List<Experiment> chosen() {
        List<String> numbers = known.stream().map(SimulateCommand::number).toList();
        List<String> asked = Stream.concat(named.stream(), flagged.stream())
                .map(number -> number.matches("\\d{1,2}") ? "0".repeat(3 - number.length()) + number : number)
                .toList();
        for (String number : asked) {
            if (!numbers.contains(number)) {
                throw new SetupException("There is no paper " + number + "; name one of " + String.join(", ", numbers)
                        + ", or give a log to --access-log.");
            }
        }
        if (!all && asked.isEmpty()) {
            throw new SetupException(
                    "Say what to simulate: --all, a paper (" + String.join(", ", numbers) + "), or --access-log FILE.");
        }
        return known.stream()
                .filter(experiment -> all || asked.contains(number(experiment)))
                .toList();
    }

    private static String number(Experiment experiment) {
        return experiment.paper().number();
    }

    private static int whole(Parameter parameter, @Nullable String text, double otherwise) {
        return (int) (text == null ? otherwise : parameter.parse("--" + parameter.name(), text));
    }
}
