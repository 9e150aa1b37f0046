package dev.freshet.capture.session;

import dev.freshet.capture.session.Command.Assignment;
import dev.freshet.capture.session.Command.Plain;
import dev.freshet.footprint.Query;
import dev.freshet.footprint.Query.Parameter;
import dev.freshet.footprint.Session;
import dev.freshet.lexer.Lexer;
import dev.freshet.row.Cell;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A model of one server process: what becomes of its state when a step succeeds. */
final class Backend {
    private static final int MAX_TEMPORARY_NAMES = 1000;
    private static final Set<String> TRUE = Set.of("t", "true", "on", "y", "yes", "1");
    private static final Set<String> FALSE = Set.of("f", "false", "off", "n", "no", "0");
    private static final Set<String> HARMLESS_TAGS = Set.of("SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "COPY");

    /**
     * A statement with its parameters and its snapshot. Cursors are portals too.
     *
     * @param refusal why its answer cannot be tracked
     * @param heldSince for a cursor WITH HOLD, the start of the transaction that declared it
     */
    private record Portal(
            Prepared statement,
            List<Parameter> parameters,
            Session session,
            long snapshotNanos,
            @Nullable CaptureReason refusal,
            @Nullable Long heldSince) {
        int weight() {
            return statement.command.weight() + Step.weigh(parameters);
        }
    }

    private final Routines routines;
    private final Consumer<Settlement> onCommit;
    private Names<Prepared> statements = new Names<>(statement -> statement.command.weight());
    private Names<Portal> portals = new Names<>(Portal::weight);
    private Settings settings;
    private @Nullable Transaction transaction;
    private boolean overflowed;

    Backend(Settings settings, Routines routines, Consumer<Settlement> onCommit) {
        this.settings = settings;
        this.routines = routines;
        this.onCommit = onCommit;
    }

    /** A copy to run ahead on, whose commits settle nothing. */
    Backend forecast() {
        Backend copy = new Backend(settings, routines, settlement -> {});
        copy.statements = statements.copy();
        copy.portals = portals.copy();
        copy.transaction = transaction == null ? null : transaction.copy();
        copy.overflowed = overflowed;
        return copy;
    }

    Settings settings() {
        return settings;
    }

    @Nullable
    Prepared statement(String name) {
        return statements.get(name);
    }

    @Nullable
    Prepared statementOf(Step step) {
        if (step instanceof Step.Execute execute) {
            Portal portal = portals.get(execute.portal());
            return portal == null ? null : portal.statement();
        }
        return step instanceof Step.Run run ? run.statement() : null;
    }

    /** What a read made now waits for, or null if the transaction has written nothing. */
    @Nullable
    Settlement settlement() {
        if (transaction == null || !transaction.wrote) {
            return null;
        }
        if (transaction.settlement == null) {
            transaction.settlement = new Settlement();
        }
        return transaction.settlement;
    }

    void settleAtCommit(Settlement settlement) {
        if (transaction != null) {
            transaction.settlement = settlement;
        }
    }

    Effect apply(Step step, long nanos) {
        if (step instanceof Step.End) {
            if (transaction != null && !transaction.block) {
                end(true);
            }
            return Effect.NONE;
        }
        Transaction open = begin(nanos);
        if (step instanceof Step.Run run) {
            return run(open(run.statement(), run.parameters(), open, nanos), open, nanos);
        } else if (step instanceof Step.Execute execute) {
            Portal portal = portals.get(execute.portal());
            return portal == null ? unknown(open, CaptureReason.STATEMENT_UNKNOWN) : run(portal, open, nanos);
        } else if (step instanceof Step.Parse parse) {
            statements.put(parse.name(), parse.statement());
        } else if (step instanceof Step.Bind bind) {
            bind(bind, open, nanos);
        } else if (step instanceof Step.Close close) {
            (close.portal() ? portals : statements).remove(close.name());
        }
        return Effect.NONE;
    }

    void fail(long nanos) {
        begin(nanos).failed = true;
    }

    /** Makes what it can of a statement that was not read, from its command tag. Returns whether that changed anything. */
    boolean completedUnread(String tag, long nanos) {
        String verb = tag.split(" ", 2)[0];
        if (HARMLESS_TAGS.contains(verb)) {
            begin(nanos).wrote = true;
            return false;
        }
        if (verb.equals("COMMIT")) {
            end(true);
        } else {
            Transaction open = begin(nanos);
            open.oneSnapshot = true;
            open.importedSnapshot |= verb.equals("SET");
            open.settlement = null;
            if (!verb.equals("BEGIN")) {
                settings = settings.unknown();
                statements.removeIf(statement -> true);
                portals.removeIf(portal -> true);
            }
        }
        return true;
    }

    /** Takes the server's word on the transaction and the settings. Returns whether any of it was news. */
    @SuppressWarnings("ReferenceEquality")
    boolean ready(boolean inBlock, Map<String, Cell> reports, long nanos) {
        boolean news = inBlock != (transaction != null && transaction.block);
        if (!inBlock) {
            end(true);
        } else if (news) {
            Transaction open = begin(nanos);
            open.block = true;
            open.oneSnapshot = true;
        }
        Settings before = settings;
        settings = settings.reported(reports, inBlock);
        return news || settings != before;
    }

    private void bind(Step.Bind bind, Transaction open, long nanos) {
        Prepared statement = statements.get(bind.statement());
        List<Parameter> parameters = bind.parameters();
        if (statement == null) {
            portals.remove(bind.portal());
        } else if (parameters == null) {
            portals.put(
                    bind.portal(),
                    new Portal(
                            statement, List.of(), settings.session(), nanos, CaptureReason.STATEMENT_TOO_LONG, null));
        } else {
            portals.put(bind.portal(), open(statement, parameters, open, nanos));
        }
    }

    private Portal open(Prepared statement, List<Parameter> parameters, Transaction open, long nanos) {
        return new Portal(
                statement,
                parameters,
                statement.runningIn(settings.session()),
                open.oneSnapshot ? open.startNanos : nanos,
                overflowed
                        ? CaptureReason.CONNECTION_UNREADABLE
                        : open.importedSnapshot ? CaptureReason.IMPORTED_SNAPSHOT : null,
                null);
    }

    private Effect run(Portal portal, Transaction open, long nanos) {
        Command command = portal.statement().command;
        if (command instanceof Plain plain) {
            sideEffects(plain, open);
            return portal.refusal() != null
                    ? new Effect.Unreadable(portal.refusal())
                    : new Effect.Read(
                            new Query(plain.sql(), portal.parameters(), portal.session()), portal.snapshotNanos());
        } else if (command instanceof Command.Configure configure) {
            configure.assignments().forEach(assignment -> assign(assignment, portal.parameters(), open));
        } else if (command instanceof Command.Simple simple) {
            run(simple, open, nanos);
        } else if (command instanceof Command.Named named) {
            return run(named, open, nanos);
        } else if (command instanceof Command.Begin begin) {
            open.block = true;
            open.oneSnapshot =
                    begin.isolation() == null ? open.oneSnapshot : Settings.keepsOneSnapshot(begin.isolation());
        } else if (command instanceof Command.Prepare prepare) {
            List<Long> types = prepare.types().stream().map(Arguments::type).toList();
            statements.put(prepare.name(), new Prepared(prepare.body(), types, portal.session(), List.of()));
        } else if (command instanceof Command.Execute execute) {
            return execute(execute, open, nanos);
        } else if (command instanceof Command.Declare declare) {
            Prepared body = new Prepared(declare.body(), List.of(), portal.session(), List.of());
            Long heldSince = declare.hold() ? open.startNanos : null;
            portals.put(
                    declare.name(),
                    new Portal(
                            body,
                            portal.parameters(),
                            portal.session(),
                            portal.snapshotNanos(),
                            portal.refusal(),
                            heldSince));
        } else if (command instanceof Command.Explain explain) {
            sideEffects(explain.effects(), open);
            return new Effect.Unreadable(CaptureReason.QUERY_PLAN);
        } else if (command instanceof Command.Opaque opaque) {
            return unknown(open, opaque.reason());
        }
        return Effect.NONE;
    }

    private Effect execute(Command.Execute execute, Transaction open, long nanos) {
        Prepared statement = statements.get(execute.name());
        if (statement == null || leadsElsewhere(statement)) {
            return unknown(open, CaptureReason.STATEMENT_UNKNOWN);
        }
        List<Parameter> parameters = Arguments.bind(execute.arguments(), statement.declaredTypes);
        Effect effect = run(open(statement, parameters, open, nanos), open, nanos);
        return execute.computed() ? unknown(open, CaptureReason.COMPUTED_ARGUMENT) : effect;
    }

    /** An EXECUTE or FETCH behind another could go round in a circle. */
    private static boolean leadsElsewhere(Prepared statement) {
        return statement.command instanceof Command.Execute || statement.command instanceof Command.Named;
    }

    private Effect run(Command.Named command, Transaction open, long nanos) {
        String name = command.name();
        switch (command.verb()) {
            case SAVEPOINT -> open.save(name, settings);
            case RELEASE -> open.release(name);
            case ROLLBACK_TO -> {
                Settings saved = open.rollBackTo(name);
                settings = saved == null ? settings.unknown() : saved;
            }
            case DEALLOCATE -> statements.remove(name);
            case CLOSE -> portals.remove(name);
            case FETCH -> {
                Portal cursor = portals.get(name);
                return cursor == null || leadsElsewhere(cursor.statement())
                        ? unknown(open, CaptureReason.STATEMENT_UNKNOWN)
                        : run(cursor, open, nanos);
            }
        }
        return Effect.NONE;
    }

    private void run(Command.Simple command, Transaction open, long nanos) {
        switch (command) {
            case NOTHING -> {}
            case COMMIT, ROLLBACK -> end(command == Command.Simple.COMMIT);
            case COMMIT_AND_CHAIN, ROLLBACK_AND_CHAIN -> {
                end(command == Command.Simple.COMMIT_AND_CHAIN);
                Transaction next = begin(nanos);
                next.block = true;
                next.oneSnapshot = open.oneSnapshot;
            }
            case PREPARE_TRANSACTION -> {
                open.settlement = null;
                end(true);
            }
            case IMPORT_SNAPSHOT -> open.importedSnapshot = true;
            case RESET_ALL -> settings = settings.resetAll();
            case DISCARD_TEMP -> settings = settings.withTemporary(Set.of());
            case DEALLOCATE_ALL -> statements.removeIf(statement -> true);
            case CLOSE_ALL -> portals.removeIf(portal -> true);
            case DISCARD_ALL -> {
                settings = settings.set(Settings.SESSION_USER, Cell.NULL, false)
                        .resetAll()
                        .withTemporary(Set.of());
                statements.removeIf(statement -> true);
                portals.removeIf(portal -> true);
                overflowed = false;
            }
        }
    }

    private static Effect unknown(Transaction open, CaptureReason reason) {
        open.wrote = true;
        return new Effect.Unreadable(reason);
    }

    private void sideEffects(Plain plain, Transaction open) {
        open.wrote = open.wrote || plain.writes() || routines.mayWrite(plain.calls());
        for (Assignment assignment : plain.assignments()) {
            assign(assignment, List.of(), open);
        }
        for (String name : routines.settingsChangedBy(plain.calls())) {
            settings = settings.set(name, Cell.UNKNOWN, false);
        }
        if (plain.created() != null || !plain.dropped().isEmpty()) {
            followTemporaryNames(plain);
        }
    }

    private void followTemporaryNames(Plain plain) {
        Set<String> names = new HashSet<>(settings.temporary());
        List<String> path = settings.session().searchPath();
        boolean ordinaryPath = path != null && !path.contains("pg_temp");
        if (ordinaryPath) {
            plain.dropped().forEach(names::remove);
        }
        Command.Creation created = plain.created();
        if (created != null
                && (created.temporary() || !ordinaryPath || !Collections.disjoint(names, created.sources()))) {
            names.add(created.name());
        }
        if (names.size() > MAX_TEMPORARY_NAMES) {
            overflowed = true;
        } else {
            settings = settings.withTemporary(names);
        }
    }

    private void assign(Assignment assignment, List<Parameter> parameters, Transaction open) {
        if (!(assignment.name().in(parameters) instanceof Cell.Text spelled)) {
            settings = settings.unknown();
            return;
        }
        String name = Lexer.fold(spelled.text());
        Cell value = assignment.value().in(parameters);
        String local = assignment.local().in(parameters) instanceof Cell.Text text ? Lexer.fold(text.text()) : "";
        if (name.equals(Settings.ISOLATION)) {
            open.oneSnapshot = Settings.keepsOneSnapshot(value instanceof Cell.Text level ? level.text() : null);
        } else {
            boolean certain = TRUE.contains(local) || FALSE.contains(local);
            settings = settings.set(name, certain ? value : Cell.UNKNOWN, TRUE.contains(local));
        }
    }

    private Transaction begin(long nanos) {
        if (transaction == null) {
            transaction = new Transaction(nanos, settings);
        }
        return transaction;
    }

    private void end(boolean commit) {
        Transaction ended = transaction;
        if (ended == null) {
            return;
        }
        transaction = null;
        boolean committed = commit && !ended.failed;
        settings = committed ? settings.committed() : ended.settingsAtStart;
        portals.removeIf(
                portal -> portal.heldSince() == null || (!committed && portal.heldSince() == ended.startNanos));
        if (committed && ended.settlement != null) {
            onCommit.accept(ended.settlement);
        }
    }
}
