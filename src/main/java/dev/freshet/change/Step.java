package dev.freshet.change;

import java.sql.SQLException;

/** Work that talks to the database and may block. Its failure ends the epoch. */
@FunctionalInterface
interface Step {
    void run() throws SQLException, InterruptedException;

    static void unchecked(Step step) {
        try {
            step.run();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
