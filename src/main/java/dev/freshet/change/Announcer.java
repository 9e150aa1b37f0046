package dev.freshet.change;

import dev.freshet.catalog.Catalog;
import java.util.function.Consumer;

/** Keeps one epoch's calls to the listener one at a time, after {@code opened} and before {@code lost}. */
final class Announcer {
    private final ChangeListener listener;
    private final Runnable onOpen;

    /** Snapshots have a lock of their own, so that a long transaction does not hold them up. */
    private final Object snapshotLock = new Object();

    private volatile boolean open;
    private volatile boolean opened;
    private boolean over;

    Announcer(ChangeListener listener, Runnable onOpen) {
        this.onOpen = onOpen;
        this.listener = listener;
    }

    boolean isOpen() {
        return open;
    }

    /** Stays true after the end. */
    boolean hasOpened() {
        return opened;
    }

    synchronized void open(Catalog catalog) {
        if (!over) {
            opened = true;
            open = true;
            onOpen.run();
            listener.opened(catalog);
        }
    }

    /** Says whether the listener was told. */
    synchronized boolean tell(Consumer<ChangeListener> call) {
        if (open) {
            call.accept(listener);
        }
        return open;
    }

    void visible(Snapshot snapshot) {
        synchronized (snapshotLock) {
            if (open) {
                listener.visible(snapshot::sees);
            }
        }
    }

    synchronized void close(String why) {
        boolean wasOpen = open;
        over = true;
        synchronized (snapshotLock) {
            open = false;
        }
        if (wasOpen) {
            listener.lost(why);
        }
    }
}
