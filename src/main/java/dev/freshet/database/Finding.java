package dev.freshet.database;

/**
 * The outcome of one check of a set-up.
 *
 * @param subject what was checked, in a word or two
 * @param text one sentence: what was found and, unless all is well, the remedy
 */
public record Finding(Level level, String subject, String text) {
    public enum Level {
        OK,
        WARN,
        FAIL
    }

    public static Finding ok(String subject, String text) {
        return new Finding(Level.OK, subject, text);
    }

    public static Finding warn(String subject, String text) {
        return new Finding(Level.WARN, subject, text);
    }

    public static Finding fail(String subject, String text) {
        return new Finding(Level.FAIL, subject, text);
    }
}
