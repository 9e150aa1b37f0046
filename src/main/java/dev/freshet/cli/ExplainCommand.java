package dev.freshet.cli;

import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "explain", description = "Says why a page is or is not cached, and what it depends on.")
final class ExplainCommand extends Subcommand {
    @Parameters(paramLabel = "URL", description = "A path, or a whole URL. The gateway is asked for it as a stranger.")
    private String url = "";

    @Option(names = "--json", description = "Prints the API's answer as it is.")
    private boolean json;

    @Option(names = "--host", description = "Where the gateway runs (default: 127.0.0.1).")
    private String host = "127.0.0.1";

    @Override
    List<String> flags() {
        return List.of("admin-port", "config");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws InterruptedException {
        JsonNode page = new AdminClient(host, settings).get("explain", "url", url);
        if (json) {
            out.println(page.toPrettyString());
            return 0;
        }
        if (page.path("cached").asBoolean()) {
            out.println(text(page, "url") + " is cached (" + text(page, "outcome") + ", status " + text(page, "status")
                    + ").");
            out.println(text(page, "explanation") + " Its lifetime ends in " + text(page.path("copy"), "secondsLeft")
                    + " s.");
            page.path("copy").path("statements").forEach(statement -> printStatement(statement, out));
        } else {
            out.println(text(page, "url") + " is not cached (status " + text(page, "status") + ").");
            printReason(page, out);
        }
        printRender(page.path("render"), out);
        for (JsonNode cause : page.path("visitors")) {
            out.println();
            out.println("Other requests on this route that were not cached: " + text(cause, "requests") + ".");
            printReason(cause, out);
        }
        return 0;
    }

    private static void printStatement(JsonNode statement, PrintWriter out) {
        out.println();
        out.println(text(statement, "sql"));
        statement
                .path("reads")
                .forEach(read -> out.println("  depends on " + text(read, "table") + ": " + text(read, "reads")));
        if (statement.path("readsClock").asBoolean()) {
            out.println("  reads the clock, which shortens the page's lifetime");
        }
    }

    private static void printRender(JsonNode render, PrintWriter out) {
        if (render.hasNonNull("refusing")) {
            out.println();
            out.println("The statement that kept it out:");
            printHeard(render.path("refusing"), out);
        }
        if (!render.path("statements").isEmpty()) {
            out.println();
            out.println("The statements that ran during its latest render; only a neighbour's do not count:");
            render.path("statements").forEach(statement -> printHeard(statement, out));
        }
    }

    private static void printHeard(JsonNode statement, PrintWriter out) {
        int times = statement.path("times").asInt();
        out.println("  " + text(statement, "sql") + (times > 1 ? " (" + times + " times)" : ""));
        out.println("    " + text(statement, "whose") + " (" + text(statement, "evidence") + "): "
                + text(statement, "explanation"));
        if (!text(statement, "connection").isEmpty()) {
            out.println("    on " + text(statement, "connection"));
        }
    }

    private static void printReason(JsonNode cause, PrintWriter out) {
        String detail = text(cause, "detail");
        out.println(text(cause, "reason") + (detail.isEmpty() ? "" : " (" + detail + ")") + ": "
                + text(cause, "explanation"));
        if (cause.hasNonNull("rule")) {
            out.println("This entry under freshet.rules would change that:");
            out.print(text(cause, "rule").indent(2));
        }
    }

    /** Some of it comes from visitors, so it must not be able to steer a terminal. */
    private static String text(JsonNode node, String name) {
        return node.path(name).asString("").replaceAll("[\\p{Cc}&&[^\\n]]", " ");
    }
}
