package dev.freshet.capture.session;

import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that the client asked for, and that the server will answer in its turn. */
sealed interface Step {
    /** Roughly the characters that keeping it takes. */
    default int weight() {
        return 0;
    }

    /** One statement of a simple query. */
    record Run(Prepared statement, List<Parameter> parameters) implements Step {
        @Override
        public int weight() {
            return statement.command.weight();
        }
    }

    record Parse(String name, Prepared statement) implements Step {
        @Override
        public int weight() {
            return statement.command.weight();
        }
    }

    record Describe(String name) implements Step {}

    /** The parameters are null if they were too long to read. */
    record Bind(String portal, String statement, @Nullable List<Parameter> parameters) implements Step {
        @Override
        public int weight() {
            return parameters == null ? 0 : weigh(parameters);
        }
    }

    record Execute(String portal) implements Step {}

    record Close(boolean portal, String name) implements Step {}

    /** Both are answered with ReadyForQuery, but only a Sync ends the skipping that follows an error in a pipeline. */
    enum End implements Step {
        SYNC,
        OF_QUERY
    }

    static int weigh(List<Parameter> parameters) {
        int weight = 0;
        for (Parameter parameter : parameters) {
            weight += 32
                    + (parameter.value() instanceof Cell.Text text ? text.text().length() : 0);
        }
        return weight;
    }
}
