package dev.freshet.capture.session;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Query.Parameter;
import dev.freshet.footprint.Session;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Splitter;
import dev.freshet.row.Cell;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns the conversation on one connection into observations. It is told of each request before its answer, and of
 * each answer before that is passed on. Its clock must not have passed the moment at which a request was sent. For one thread at a time.
 *
 * <p>A client may send ahead of the answers, so there are two models of the server. The <i>forecast</i> takes each step
 * as it is sent, as if all earlier ones had succeeded; observations come from it. The <i>confirmed</i> one takes a step
 * when the server has answered it. After an error the server skips the rest of the batch, so the forecast was right for
 * all that ran in it. Later batches that were already sent may have been misread: they are reported as unreadable,
 * which is in time because their answers have not been passed on. Then the forecast is made anew.
 */
public final class SessionTracker {
    private static final long MAX_PENDING_WEIGHT = 64L << 20;
    private static final int STEP_WEIGHT = 128;

    /** Classes of SQLSTATE that running the statement again may not repeat. */
    private static final Set<String> PASSING_ERRORS = Set.of("08", "40", "53", "55", "57", "58", "XX");

    /** A step that awaits its answer, and what was observed of it, if anything. */
    private record Pending(
            Step step,
            long nanos,
            @Nullable Observation observation,
            @Nullable Settlement settlement) {}

    private final Observer observer;
    private final Ticker ticker;
    private final Backend confirmed;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final Map<String, Cell> reports = new HashMap<>();
    private final List<Pending> answered = new ArrayList<>();
    private final AdvisoryLocks advisoryLocks = new AdvisoryLocks();
    private Sender sender;
    private Backend forecast;
    private long pendingWeight;

    /** Whether the last word was the server's, that no transaction is open. */
    private boolean idle;

    private boolean diverged;
    private boolean skippingToSync;
    private boolean copyingIn;
    private boolean standby;
    private boolean otherDatabase;
    private @Nullable String lost;

    /** Starts with the settings that the connection asked for, by their lower-case names. */
    public SessionTracker(
            Sender sender, Map<String, String> requested, Routines routines, Observer observer, Ticker ticker) {
        this.sender = sender;
        this.observer = observer;
        this.ticker = ticker;
        this.confirmed =
                new Backend(new Settings(new Login(sender.role(), requested, routines)), routines, Settlement::commit);
        this.forecast = confirmed.forecast();
    }

    /** Says that this connection is not to the database that Freshet follows. */
    public void inOtherDatabase() {
        otherDatabase = true;
    }

    /** Gives up: whatever is outstanding or sent from now on is unreadable. */
    public void lose(String why) {
        if (lost == null) {
            lost = why;
            reportPending(CaptureReason.CONNECTION_UNREADABLE, why);
            pending.clear();
        }
    }

    /** The connection as it is now. */
    public Sender sender() {
        Settings settings = forecast.settings();
        String application = Objects.requireNonNullElse(settings.get(Settings.APPLICATION), "");
        if (!application.equals(sender.application())) {
            sender = sender.named(application, settings.requestIds());
        }
        return sender;
    }

    /** Whether all is answered, and the connection is known to hold no lock that another could be waiting for. */
    public boolean isAtRest() {
        return lost == null && pending.isEmpty() && idle && !mayHoldAdvisoryLocks();
    }

    public boolean mayHoldAdvisoryLocks() {
        return advisoryLocks.mayBeHeld();
    }

    /** The answers that were read so far are about to be passed on to the site. */
    public void passingOn() {
        for (Pending done : answered) {
            observer.answered(Objects.requireNonNull(done.observation()), done.nanos());
        }
        answered.clear();
    }

    /** The client's encoding for the next message, or null while that is in doubt. */
    public @Nullable String encoding() {
        return forecast.settings().get(Settings.ENCODING);
    }

    /** The type of each parameter of a statement, where it was declared or described; 0 or missing elsewhere. */
    public List<Long> parameterTypes(String statement) {
        Prepared prepared = forecast.statement(statement);
        if (prepared == null) {
            return List.of();
        }
        return prepared.describedTypes.isEmpty() ? prepared.declaredTypes : prepared.describedTypes;
    }

    /** A simple query. */
    public void query(String sql) {
        statements(sql, List.of());
        send(Step.End.OF_QUERY);
    }

    /** A simple query or a function call that cannot be read. */
    public void query(CaptureReason unreadable) {
        send(new Step.Run(opaque(unreadable), List.of()));
        send(Step.End.OF_QUERY);
    }

    /** Statements that run at once, as part of a batch that {@link #sync} ends. */
    public void statements(String sql, List<Parameter> parameters) {
        for (Prepared statement : read(sql, List.of())) {
            send(new Step.Run(statement, parameters));
        }
    }

    public void parse(String name, String sql, List<Long> types) {
        List<Prepared> statements = read(sql, types);
        Prepared empty = statements.isEmpty()
                ? new Prepared(
                        Command.Simple.NOTHING, types, forecast.settings().session(), List.of())
                : null;
        send(new Step.Parse(name, empty == null ? statements.get(0) : empty));
    }

    public void parse(String name, CaptureReason unreadable) {
        send(new Step.Parse(name, opaque(unreadable)));
    }

    public void describe(String statement) {
        send(new Step.Describe(statement));
    }

    /** The parameters are null if they were too long to read. */
    public void bind(String portal, String statement, @Nullable List<Parameter> parameters) {
        send(new Step.Bind(portal, statement, parameters));
    }

    public void execute(String portal) {
        send(new Step.Execute(portal));
    }

    public void close(boolean portal, String name) {
        send(new Step.Close(portal, name));
    }

    public void sync() {
        if (!copyingIn) {
            skippingToSync = false;
            send(Step.End.SYNC);
        }
    }

    /** The client has sent all of a COPY's data, or has given up. */
    public void copyEnded() {
        copyingIn = false;
    }

    /** The server waits for a COPY's data, and ignores any Sync until that has ended. */
    public void copyStarted() {
        copyingIn = true;
        Pending copy = pending.poll();
        if (copy != null) {
            while (!pending.isEmpty() && pending.element().step() == Step.End.SYNC) {
                take();
            }
            pending.push(copy);
        }
    }

    /** The server has done a Parse, a Bind or a Close. */
    public void acknowledged() {
        Step step = head();
        expect(step instanceof Step.Parse || step instanceof Step.Bind || step instanceof Step.Close);
    }

    public void described(List<Long> types) {
        Step step = head();
        Prepared statement = step instanceof Step.Describe describe ? confirmed.statement(describe.name()) : null;
        if (statement != null) {
            statement.describedTypes = types;
        }
        expect(step instanceof Step.Describe);
    }

    /** A statement has ended or is suspended. The tag is only asked for if the statement could not be read. */
    public void completed(Supplier<String> tag) {
        Pending first = pending.peek();
        if (first == null || !(first.step() instanceof Step.Run || first.step() instanceof Step.Execute)) {
            expect(false);
            return;
        }
        if (!isUnread(first.step())) {
            confirm(take());
            return;
        }
        diverged |= confirmed.completedUnread(tag.get(), first.nanos());
        // An unread simple query may hold more statements, so it stays until the server is ready.
        if (first.step() instanceof Step.Execute) {
            take();
        }
    }

    /** The server has found no statement in a query or a portal. */
    public void empty() {
        if (head() instanceof Step.Execute) {
            confirm(take());
        }
    }

    /** Every statement sent so far has succeeded. For a caller that sees outcomes, not messages. */
    public void allCompleted() {
        while (head() instanceof Step.Run) {
            confirm(take());
        }
    }

    public void failed(String sqlState) {
        if (lost != null) {
            return;
        }
        if (sqlState.length() < 2 || PASSING_ERRORS.contains(sqlState.substring(0, 2))) {
            reportFailure("SQLSTATE " + sqlState);
        }
        Step step = head();
        confirmed.fail(pending.isEmpty() ? ticker.nanos() : pending.element().nanos());
        diverged = true;
        copyingIn = false;
        boolean simple = step instanceof Step.Run || step instanceof Step.End;
        while (!pending.isEmpty() && !(simple ? head() instanceof Step.End : head() == Step.End.SYNC)) {
            take();
        }
        skippingToSync = pending.isEmpty();
    }

    /** The server has reported a setting's value, which is null if it could not be decoded. */
    public void reported(String name, @Nullable String value) {
        String setting = Lexer.fold(name);
        if (setting.equals("in_hot_standby")) {
            standby = !"off".equals(value);
        } else if (Settings.FOLLOWED.contains(setting)) {
            reports.put(setting, value == null ? Cell.UNKNOWN : new Cell.Text(value));
        }
    }

    /** The server has finished a batch. */
    public void ready(boolean inTransaction) {
        if (lost != null) {
            return;
        }
        if (head() instanceof Step.Run run && isUnread(run)) {
            take();
        }
        if (!pending.isEmpty() && !(head() instanceof Step.End)) {
            expect(false);
            return;
        }
        long nanos = pending.isEmpty() ? ticker.nanos() : take().nanos();
        idle = !inTransaction && pending.isEmpty();
        if (confirmed.ready(inTransaction, reports, nanos) || diverged) {
            diverged = false;
            reportPending(CaptureReason.PIPELINE_DIVERGED, "");
            forecast = confirmed.forecast();
            pending.forEach(later -> forecast.apply(later.step(), later.nanos()));
        }
    }

    private List<Prepared> read(String sql, List<Long> types) {
        Settings settings = forecast.settings();
        if (settings.get(Settings.STANDARD_STRINGS) == null && sql.indexOf('\\') >= 0) {
            return List.of(opaque(CaptureReason.PIPELINE_DIVERGED));
        }
        Session session = settings.session();
        Command plain = PlainReads.of(sql);
        if (plain != null) {
            return List.of(new Prepared(plain, types, session, List.of()));
        }
        List<String> ids = new ArrayList<>(0);
        List<Prepared> statements = new ArrayList<>(1);
        for (var statement :
                Splitter.split(sql, session.standardStrings(), comment -> RequestIds.collect(comment, ids))) {
            statements.add(new Prepared(Commands.of(statement), types, session, List.copyOf(ids)));
        }
        return statements;
    }

    private Prepared opaque(CaptureReason reason) {
        return new Prepared(
                new Command.Opaque(reason), List.of(), forecast.settings().session(), List.of());
    }

    private boolean isUnread(Step step) {
        Prepared statement = confirmed.statementOf(step);
        return statement == null || statement.command instanceof Command.Opaque;
    }

    private void send(Step step) {
        if (lost != null) {
            if (step instanceof Step.Run || step instanceof Step.Execute) {
                observer.observe(
                        new Observation.Unreadable(List.of(), sender, CaptureReason.CONNECTION_UNREADABLE, lost));
            }
            return;
        }
        idle = false;
        if (skippingToSync) {
            return;
        }
        long nanos = ticker.nanos();
        Prepared statement = forecast.statementOf(step);
        Effect effect = forecast.apply(step, nanos);
        Settlement settlement = forecast.settlement();
        Observation observation = null;
        if (!(effect instanceof Effect.None)) {
            List<String> ids = statement == null ? List.of() : statement.takeRequestIds();
            observation = observation(effect, ids.isEmpty() ? sender().requestIds() : ids, settlement);
            observer.observe(observation);
            advisoryLocks.follow(statement == null ? null : statement.command);
        }
        pending.add(new Pending(step, nanos, observation, settlement));
        pendingWeight += STEP_WEIGHT + step.weight();
        if (pendingWeight > MAX_PENDING_WEIGHT) {
            lose("too many unanswered messages");
        }
    }

    private Observation observation(Effect effect, List<String> ids, @Nullable Settlement settlement) {
        if (effect instanceof Effect.Unreadable unreadable) {
            return new Observation.Unreadable(ids, sender(), unreadable.reason(), "");
        }
        Effect.Read read = (Effect.Read) effect;
        if (otherDatabase || standby) {
            CaptureReason why = otherDatabase ? CaptureReason.OTHER_DATABASE : CaptureReason.STANDBY_READ;
            return new Observation.Unreadable(ids, sender(), why, "", read.query());
        }
        return new Observation.Ran(
                ids,
                sender(),
                read.query(),
                read.snapshotNanos(),
                settlement == null ? Settlement.NOTHING_WRITTEN : settlement);
    }

    /** A login, a Parse or a COMMIT can fail too, and then no statement says whose page it was for. */
    private void reportFailure(String detail) {
        if (!pending.isEmpty() && pending.stream().allMatch(step -> step.observation() == null)) {
            observer.observe(new Observation.Unreadable(List.of(), sender(), CaptureReason.STATEMENT_FAILED, detail));
        }
        reportPending(CaptureReason.STATEMENT_FAILED, detail);
    }

    private void reportPending(CaptureReason reason, String detail) {
        pending.stream()
                .map(Pending::observation)
                .filter(Objects::nonNull)
                .map(Observation::requestIds)
                .distinct()
                .forEach(ids -> observer.observe(new Observation.Unreadable(ids, sender(), reason, detail)));
    }

    private void expect(boolean fits) {
        if (fits) {
            confirm(take());
        } else {
            lose("an answer that fits no request");
        }
    }

    private void confirm(Pending done) {
        confirmed.apply(done.step(), done.nanos());
        if (done.settlement() != null) {
            confirmed.settleAtCommit(done.settlement());
        }
    }

    private @Nullable Step head() {
        return pending.isEmpty() ? null : pending.element().step();
    }

    private Pending take() {
        Pending first = pending.remove();
        pendingWeight -= STEP_WEIGHT + first.step().weight();
        if (first.observation() != null) {
            answered.add(first);
        }
        return first;
    }
}
