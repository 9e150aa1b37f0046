package dev.freshet.capture;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One of the site's database connections, as it was when it sent something.
 *
 * @param connection a number that no other connection of this process has
 * @param role the one that it logged in as
 * @param address the client's IP address; empty in library mode
 * @param application its {@code application_name}
 * @param requestIds those in {@code application}. Unlike a comment's, they stay on after their request has ended.
 */
public record Sender(long connection, String role, String address, String application, List<String> requestIds) {
    /** For what is not known to come from any connection. */
    public static final Sender UNKNOWN = new Sender(0, "", "", "", List.of());

    private static final AtomicLong CONNECTIONS = new AtomicLong();

    public static Sender opened(String role, String address) {
        return new Sender(CONNECTIONS.incrementAndGet(), role, address, "", List.of());
    }

    public Sender named(String application, List<String> requestIds) {
        return new Sender(connection, role, address, application, requestIds);
    }

    /** For people. */
    public String describe() {
        if (connection == 0) {
            return "an unknown connection";
        }
        return "connection " + connection
                + (role.isEmpty() ? "" : ", role " + role)
                + (application.isEmpty() ? "" : ", application " + application)
                + (address.isEmpty() ? "" : ", from " + address);
    }
}
