package dev.freshet.sim;

import dev.freshet.core.Ticker;
import java.util.Arrays;
import java.util.Locale;

/** Knows every version of every page, apart from any protocol, and fails the run in which a stale one is served. */
public final class Oracle {
    private static final long[] NEVER_UPDATED = {};

    private final Ticker ticker;

    /** For each page, when each of its versions was replaced. */
    private long[][] replaced = new long[0][];

    private int[] versions = new int[0];
    private long answers;

    public Oracle(Ticker ticker) {
        this.ticker = ticker;
    }

    /** The page's version at the origin now. Pages and versions both count from 0. */
    public int version(int page) {
        return page < versions.length ? versions[page] : 0;
    }

    /** The page changes at the origin now. */
    public void update(int page) {
        if (page >= versions.length) {
            int known = versions.length;
            versions = Arrays.copyOf(versions, Math.max(page + 1, 2 * known));
            replaced = Arrays.copyOf(replaced, versions.length);
            Arrays.fill(replaced, known, replaced.length, NEVER_UPDATED);
        }
        int version = versions[page]++;
        if (version == replaced[page].length) {
            replaced[page] = Arrays.copyOf(replaced[page], 2 * version + 1);
        }
        replaced[page][version] = ticker.nanos();
    }

    /**
     * A reader gets a version of a page.
     *
     * @param asOfNanos the moment for which the scheme vouches: when the reader asked, less any staleness that
     *     the scheme states, such as a phone's trust
     * @throws StalePageException if the version had been replaced before then
     */
    public void served(int page, int version, long asOfNanos) {
        if (version < 0 || version > version(page)) {
            throw new IllegalArgumentException("page " + page + " never had a version " + version);
        }
        answers++;
        if (version < version(page) && replaced[page][version] < asOfNanos) {
            throw new StalePageException(String.format(
                    Locale.ROOT,
                    "page %d was served at %.3f s in a version that was replaced at %.3f s",
                    page,
                    EventLoop.toSeconds(ticker.nanos()),
                    EventLoop.toSeconds(replaced[page][version])));
        }
    }

    /** How many answers have been checked. */
    public long answers() {
        return answers;
    }
}
