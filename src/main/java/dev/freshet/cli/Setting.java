package dev.freshet.cli;

/**
 * One value as the operator gave it.
 *
 * @param name the full name, such as {@code freshet.admin-port}
 * @param place where it was given, such as {@code site.yaml, line 3} or {@code --admin-port}
 */
record Setting(String name, String value, String place) {
    /** Leaves out the value, which may be a secret. */
    @Override
    public String toString() {
        return place + ": " + name;
    }
}
