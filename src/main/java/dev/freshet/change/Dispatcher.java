package dev.freshet.change;

import dev.freshet.core.Ticker;
import dev.freshet.database.SchemaWatch;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands one epoch's stream to the listener: rows as they come, DDL once it is visible, and fences after both. */
final class Dispatcher implements PgOutput.Sink {
    /** DDL messages share one reload up to this many characters. */
    private static final int MAX_PENDING_DDL = 1 << 20;

    private final Fences fences;
    private final Announcer announcer;
    private final CatalogFollower catalog;
    private final Visibility visibility;
    private final Backlog backlog;
    private final Set<Long> announced = new HashSet<>();
    private final List<Change.Commit> ddlCommits = new ArrayList<>();
    private final List<String> ddlMessages = new ArrayList<>();
    private int ddlSize;

    Dispatcher(Fences fences, Announcer announcer, CatalogFollower catalog, Visibility visibility, Ticker ticker) {
        this.fences = fences;
        this.announcer = announcer;
        this.catalog = catalog;
        this.visibility = visibility;
        this.backlog = new Backlog(ticker, fences::lagNanos);
    }

    @Override
    public void change(Change change) {
        // A reload shows all of a transaction's DDL, so its own rows need not cause one each.
        if (!ddlCommits.isEmpty() && !ddlCommits.get(0).equals(change.commit())) {
            reload();
        }
        if (announcer.tell(listener -> backlog.pass(change, listener))) {
            announced.add(change.commit().xid());
        }
    }

    @Override
    public boolean skips(Change.Commit commit, QualifiedName table) {
        return backlog.hasSkipped(commit, table);
    }

    @Override
    public void message(Change.Commit commit, String prefix, @Nullable String content) {
        if (prefix.equals(Fences.PREFIX) && content != null) {
            fences.returned(content).ifPresent(this::pass);
        } else if (prefix.equals(SchemaWatch.PREFIX) && announcer.isOpen()) {
            if (content == null) {
                change(new Change.OfEverything(commit, "a schema change too large to read"));
            } else {
                ddlMessages.add(content);
                ddlSize += content.length() + 1;
            }
            if (ddlCommits.isEmpty() || !ddlCommits.get(ddlCommits.size() - 1).equals(commit)) {
                ddlCommits.add(commit);
            }
            if (ddlSize > MAX_PENDING_DDL) {
                reload();
            }
        }
    }

    /** Settles what has been put off in order to share it. */
    void flush() {
        watchAnnounced();
        if (!ddlCommits.isEmpty()) {
            reload();
        }
    }

    private void pass(Fences.Fence fence) {
        boolean passed = false;
        try {
            flush();
            backlog.fenceReturned();
            if (!announcer.isOpen()) {
                Step.unchecked(catalog::open);
            }
            passed = announcer.tell(listener -> listener.fenced(fence.sentNanos()));
        } finally {
            fence.passed().complete(passed);
        }
    }

    private void watchAnnounced() {
        visibility.watch(announced);
        announced.clear();
    }

    private void reload() {
        watchAnnounced();
        Step.unchecked(() -> catalog.reload(List.copyOf(ddlCommits), List.copyOf(ddlMessages)));
        ddlCommits.clear();
        ddlMessages.clear();
        ddlSize = 0;
    }
}
