package dev.freshet.capture.session;

import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a statement does to its connection. */
sealed interface Command {
    /** Roughly the characters that keeping it takes. */
    default int weight() {
        return 0;
    }

    /**
     * A statement for the analyzer.
     *
     * @param calls the names that are followed by a bracket, and so may be functions
     * @param assignments settings that it may change on the side
     * @param dropped temporary relations that it drops, if there are any of these names
     */
    record Plain(
            String sql,
            boolean writes,
            Set<String> calls,
            List<Assignment> assignments,
            @Nullable Creation created,
            List<String> dropped)
            implements Command {
        @Override
        public int weight() {
            return sql.length();
        }
    }

    /** A new relation's name, which is temporary if it says so or if one of its sources is. */
    record Creation(String name, boolean temporary, Set<String> sources) {}

    /** A change of a setting. An unknown name stands for any; a null value for the default. */
    record Assignment(Operand name, Operand value, Operand local) {
        static Assignment of(String name, Cell value, boolean local) {
            return new Assignment(
                    Operand.of(new Cell.Text(name)), Operand.of(value), Operand.of(new Cell.Text(local ? "t" : "f")));
        }
    }

    /** A constant, or the parameter of the given number if that is not 0. */
    record Operand(Cell constant, int parameter) {
        static final Operand UNKNOWN = of(Cell.UNKNOWN);

        static Operand of(Cell constant) {
            return new Operand(constant, 0);
        }

        Cell in(List<Parameter> parameters) {
            return parameter > 0 && parameter <= parameters.size()
                    ? parameters.get(parameter - 1).value()
                    : constant;
        }
    }

    /** SET, RESET, or a SELECT of nothing but {@code set_config}. With no assignments, it does nothing. */
    record Configure(List<Assignment> assignments, int weight) implements Command {}

    /** A command without operands. */
    enum Simple implements Command {
        NOTHING,
        COMMIT,
        COMMIT_AND_CHAIN,
        ROLLBACK,
        ROLLBACK_AND_CHAIN,
        PREPARE_TRANSACTION,
        IMPORT_SNAPSHOT,
        RESET_ALL,
        DISCARD_ALL,
        DISCARD_TEMP,
        DEALLOCATE_ALL,
        CLOSE_ALL
    }

    /** A command whose only operand is a name. */
    record Named(Verb verb, String name) implements Command {
        enum Verb {
            SAVEPOINT,
            RELEASE,
            ROLLBACK_TO,
            DEALLOCATE,
            FETCH,
            CLOSE
        }
    }

    record Begin(@Nullable String isolation) implements Command {}

    record Prepare(String name, List<String> types, Command body) implements Command {
        @Override
        public int weight() {
            return body.weight();
        }
    }

    /** EXECUTE, which is {@code computed} if an argument may call a function. */
    record Execute(String name, List<Argument> arguments, boolean computed, int weight) implements Command {}

    /** A {@code fraction} is a number that a cast to the type of its parameter could change. */
    record Argument(Cell value, boolean fraction) {}

    record Declare(String name, boolean hold, Command body) implements Command {
        @Override
        public int weight() {
            return body.weight();
        }
    }

    record Explain(Plain effects) implements Command {
        @Override
        public int weight() {
            return effects.weight();
        }
    }

    /** Any number of statements whose text is not known. */
    record Opaque(CaptureReason reason) implements Command {}
}
