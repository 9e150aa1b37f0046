package dev.freshet.admin.history;

import dev.freshet.url.Eurl;
import java.util.Locale;

/**
 * Which drops are wanted: the newest {@code limit} with an id between {@code after} and {@code before}.
 *
 * @param text found anywhere in the chain, whatever its case; empty for any
 * @param cause empty for any
 * @param eurl of one page; empty for any
 */
public record DropQuery(String text, String cause, String eurl, long after, long before, int limit) {
    public DropQuery {
        text = text.toLowerCase(Locale.ROOT).replace('\0', ' ');
        cause = cause.replace('\0', ' ');
    }

    public static DropQuery ofPage(Eurl page, int limit) {
        return new DropQuery("", "", page.toString(), 0, Long.MAX_VALUE, limit);
    }

    boolean matches(DropRecord drop) {
        return drop.id() > after
                && drop.id() < before
                && (cause.isEmpty() || cause.equals(drop.cause()))
                && (eurl.isEmpty() || eurl.equals(drop.eurl()))
                && (text.isEmpty() || drop.words().contains(text));
    }

    DropQuery olderThan(long id, int wanted) {
        return new DropQuery(text, cause, eurl, after, Math.min(before, id), wanted);
    }
}
