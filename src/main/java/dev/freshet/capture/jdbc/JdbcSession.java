package dev.freshet.capture.jdbc;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.capture.session.Routines;
import dev.freshet.capture.session.SessionTracker;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import dev.freshet.row.QualifiedName;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/**
 * Follows one of the driver's connections. A pool sets connections up and resets them out of sight, so the state is
 * asked of the database at first use, and again after anything that leaves it in doubt.
 */
final class JdbcSession {
    static final int MAX_LENGTH = 1 << 20;

    private static final String PROBE = """
            select name, setting, reset_val from pg_catalog.pg_settings
            where name in ('search_path', 'default_transaction_isolation', 'transform_null_equals', 'array_nulls',
                           'timezone_abbreviations')
            union all select 'role', pg_catalog.current_setting('role'), null
            union all select 'user', session_user, null
            union all select 'temporary', relname, null from pg_catalog.pg_class
                      where relnamespace = pg_catalog.pg_my_temp_schema()""";

    interface Call {
        @Nullable
        Object run() throws Throwable;
    }

    private final boolean followed;
    private final Routines routines;
    private final Observer observer;
    private final Ticker ticker;
    private SessionTracker tracker;
    private boolean inDoubt = true;
    private boolean inTransaction;
    private boolean probing;

    /** A new tracker knows nothing of the locks that the last one saw. */
    private boolean everLocked;

    JdbcSession(boolean followed, Routines routines, Observer observer, Ticker ticker) {
        this.followed = followed;
        this.routines = routines;
        this.observer = observer;
        this.ticker = ticker;
        this.tracker = lost();
    }

    static boolean isIdle(BaseConnection driver) {
        return driver.getTransactionState() == TransactionState.IDLE;
    }

    synchronized void doubt() {
        inDoubt = true;
    }

    /** Makes a call that amounts to this SQL. If it {@code begins}, the driver opens a transaction for it when none is. */
    @Nullable
    Object run(BaseConnection driver, String sql, List<Parameter> parameters, boolean begins, Call call)
            throws Throwable {
        announce(driver, sql, parameters, begins);
        String failure = "";
        try {
            Object result = call.run();
            failure = null;
            return result;
        } catch (SQLException e) {
            failure = Objects.requireNonNullElse(e.getSQLState(), "");
            throw e;
        } finally {
            CompletableFuture<?> pause = concludeCall(driver, failure);
            if (pause != null) {
                pause.join();
            }
            passOn();
        }
    }

    /** Returns what a trial asks the caller to wait for, if anything. */
    private synchronized @Nullable CompletableFuture<?> concludeCall(BaseConnection driver, @Nullable String failure) {
        conclude(driver, failure);
        everLocked |= tracker.mayHoldAdvisoryLocks();
        return tracker.isAtRest() && !everLocked ? observer.pause(tracker.sender()) : null;
    }

    private synchronized void passOn() {
        tracker.passingOn();
    }

    private synchronized void announce(BaseConnection driver, String sql, List<Parameter> parameters, boolean begins)
            throws SQLException {
        boolean idle = isIdle(driver);
        if (idle && (inDoubt || inTransaction)) {
            probe(driver);
        } else if (!idle && !inTransaction) {
            tracker = lost();
            inDoubt = true;
        }
        if (idle && begins && !driver.getAutoCommit()) {
            tracker.statements("begin", List.of());
        }
        if (sql.length() > MAX_LENGTH) {
            observer.observe(
                    new Observation.Unreadable(List.of(), tracker.sender(), CaptureReason.STATEMENT_TOO_LONG, ""));
            tracker.lose("a statement was too long to read");
            inDoubt = true;
        } else {
            tracker.statements(sql, parameters);
        }
        tracker.sync();
    }

    private synchronized void conclude(BaseConnection driver, @Nullable String failure) {
        if (failure == null) {
            tracker.allCompleted();
        } else {
            tracker.failed(failure);
            inDoubt = true;
            if (driver.getTransactionState() == TransactionState.OPEN) {
                tracker.lose("a statement failed inside the driver, and may have run");
            }
        }
        driver.getParameterStatuses().forEach(tracker::reported);
        inTransaction = !isIdle(driver);
        tracker.ready(inTransaction);
    }

    private void probe(BaseConnection driver) {
        Map<String, String> current = new HashMap<>();
        Map<String, String> initial = new HashMap<>();
        List<String> temporary = new ArrayList<>();
        try {
            boolean autoCommit = driver.getAutoCommit();
            driver.setAutoCommit(true);
            try (var statement = driver.createStatement();
                    ResultSet rows = statement.executeQuery(PROBE)) {
                while (rows.next()) {
                    String name = rows.getString(1);
                    if (name.equals("temporary")) {
                        temporary.add(rows.getString(2));
                    } else {
                        current.put(name, rows.getString(2));
                        Optional.ofNullable(rows.getString(3)).ifPresent(value -> initial.put(name, value));
                    }
                }
            } finally {
                driver.setAutoCommit(autoCommit);
            }
        } catch (SQLException e) {
            // The application's own statement is about to meet the same fault.
            tracker = lost();
            inDoubt = true;
            return;
        }
        probing = true;
        restart(initial, current, temporary);
        conclude(driver, null);
        tracker.passingOn();
        probing = false;
    }

    /** Keeps the statements with which a tracker is brought up to date from the observer. */
    private final class UnlessProbing implements Observer {
        @Override
        public void observe(Observation observation) {
            if (!probing) {
                observer.observe(observation);
            }
        }

        @Override
        public void answered(Observation observation, long sentNanos) {
            if (!probing) {
                observer.answered(observation, sentNanos);
            }
        }
    }

    private void restart(Map<String, String> initial, Map<String, String> current, List<String> temporary) {
        Sender sender = Sender.opened(current.getOrDefault("user", ""), "");
        tracker = new SessionTracker(sender, initial, routines, new UnlessProbing(), ticker);
        if (!followed) {
            tracker.inOtherDatabase();
        }
        current.forEach((name, value) ->
                tracker.statements("select set_config($1, $2, false)", List.of(text(name), text(value))));
        temporary.forEach(
                name -> tracker.statements("create temp table " + QualifiedName.quote(name) + "()", List.of()));
        tracker.sync();
        inDoubt = false;
    }

    private SessionTracker lost() {
        SessionTracker blind = new SessionTracker(Sender.UNKNOWN, Map.of(), routines, observer, ticker);
        blind.lose("a transaction that began out of sight");
        return blind;
    }

    static Parameter text(String value) {
        return new Parameter(0, new Cell.Text(value));
    }
}
