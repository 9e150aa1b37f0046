package dev.freshet.store;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.util.concurrent.MoreExecutors;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each tracked page without variants as a static file, for another server to send. Files are
 * written in the background and appear by rename. They are deleted in the background too, or by
 * whoever calls {@link #sweep} first. A full or read-only disk costs files, never pages in memory.
 *
 * <p>The monitor guards the records and is never held at the disk, so adding and removing do not wait for it.
 */
public final class CacheDirectory implements AutoCloseable {
    /** Pages waiting beyond this get no file. */
    static final int MAX_WAITING = 10_000;

    /** Holds files being written and folders being deleted. No host's folder starts with a dot. */
    private static final String WORK = ".work";

    private static final Logger log = LoggerFactory.getLogger(CacheDirectory.class);

    private final @Nullable Path root;
    private final ScheduledExecutorService writer;

    /** By a hash of the name in lower case: where the file system ignores case, two pages must not share a file. A collision costs one of them its file. */
    private final Long2ObjectMap<Page> owners = new Long2ObjectOpenHashMap<>();

    private final Map<Page, String> waiting = new LinkedHashMap<>();

    /** The files of removed pages, by the same hash, until they are deleted. No more than there are files. */
    private final Long2ObjectMap<String> stale = new Long2ObjectOpenHashMap<>();

    /** Held while files appear or go, and taken before the monitor. */
    private final Object disk = new Object();

    private boolean allStale;
    private boolean sweepAsked;
    private volatile boolean sound = true;
    private boolean writing;
    private boolean failing;

    /**
     * Takes over a folder, emptying it; with null, keeps no files.
     *
     * @throws SetupException if the folder holds somebody else's files
     */
    public CacheDirectory(@Nullable Path root) {
        this(root, Executors.newSingleThreadScheduledExecutor(Threads.named("directory")));
    }

    /** The writer has one thread, and is shut down with the directory. */
    public CacheDirectory(@Nullable Path root, ScheduledExecutorService writer) {
        this.root = root;
        this.writer = writer;
        if (root != null) {
            requireOwn(root);
            clear();
            var unused = writer.scheduleWithFixedDelay(this::mend, 1, 1, TimeUnit.SECONDS);
        }
    }

    /** False while a stale file could not be deleted: nobody may serve the directory then. */
    public boolean sound() {
        return root != null && sound;
    }

    /** The name below the root at which this page's file is, or soon will be. Empty while an older file is there. */
    public synchronized Optional<String> nameOf(Page page) {
        return StaticName.of(page.resource())
                .filter(name -> !allStale && !stale.containsKey(folded(name)))
                .filter(name -> owns(page, name) && page.content().staticBody() != null);
    }

    public synchronized void add(Page page) {
        if (root == null
                || !sound
                || !page.variant().isEmpty()
                || waiting.size() >= MAX_WAITING
                || writer.isShutdown()) {
            return;
        }
        StaticName.of(page.resource()).ifPresent(name -> {
            if (owners.putIfAbsent(folded(name), page) == null) {
                waiting.put(page, name);
                if (!writing) {
                    writing = true;
                    writer.execute(this::writeWaiting);
                }
            }
        });
    }

    /** Marks the page's file for the next sweep. */
    public synchronized void remove(Page page) {
        String name = root == null ? null : StaticName.of(page.resource()).orElse(null);
        if (name != null && owners.remove(folded(name), page) && waiting.remove(page) == null) {
            stale.putIfAbsent(folded(name), name);
            askForSweep();
        }
    }

    /** Marks every file for the next sweep. */
    public synchronized void removeAll() {
        owners.clear();
        waiting.clear();
        if (root != null) {
            allStale = true;
            askForSweep();
        }
    }

    /** Returns when the files of the pages removed so far are gone, or else the directory is unsound. */
    public void sweep() {
        if (root == null) {
            return;
        }
        synchronized (disk) {
            boolean all;
            List<String> names;
            synchronized (this) {
                all = allStale;
                names = stale.isEmpty() ? List.of() : List.copyOf(stale.values());
            }
            if (all) {
                moveAllAside(root);
            } else {
                names.forEach(name -> delete(root, name));
            }
            // No file can have appeared meanwhile, so a name that was marked again is done with too.
            synchronized (this) {
                allStale &= !all;
                names.forEach(name -> stale.remove(folded(name)));
            }
        }
    }

    /** Takes every file away at once. */
    public void clear() {
        removeAll();
        sweep();
    }

    /** Completes when the files of the pages added so far are in place, and those of the removed ones gone. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(() -> {}, writer);
    }

    private void askForSweep() {
        if (!sweepAsked && !writer.isShutdown()) {
            sweepAsked = true;
            writer.execute(this::sweepAsAsked);
        }
    }

    private void sweepAsAsked() {
        synchronized (this) {
            sweepAsked = false;
        }
        sweep();
    }

    private void delete(Path folder, String name) {
        try {
            Path file = folder.resolve(name);
            if (Files.isRegularFile(file)) {
                Files.delete(file);
                pruneAbove(folder, file);
            }
        } catch (InvalidPathException e) {
            log.debug("No file can have been written for a page", e);
        } catch (IOException e) {
            unsound(e);
        }
    }

    private void moveAllAside(Path folder) {
        try {
            // Not what createDirectories returns, which may be absolute where the entries are not.
            Path work = folder.resolve(WORK);
            Files.createDirectories(work);
            try (DirectoryStream<Path> hosts = Files.newDirectoryStream(folder, entry -> !entry.equals(work))) {
                for (Path host : hosts) {
                    Files.move(host, work.resolve(UUID.randomUUID().toString()));
                }
            }
            sound = true;
            if (!writer.isShutdown()) {
                writer.execute(() -> emptyFolder(work));
            }
        } catch (IOException e) {
            unsound(e);
        }
    }

    private synchronized boolean owns(Page page, String name) {
        return page.equals(owners.get(folded(name)));
    }

    private void writeWaiting() {
        for (Map.Entry<Page, String> next = nextWaiting(); next != null; next = nextWaiting()) {
            byte[] body = next.getKey().content().staticBody();
            if (body != null) {
                write(Objects.requireNonNull(root), next.getKey(), next.getValue(), body);
            }
        }
    }

    private synchronized Map.@Nullable Entry<Page, String> nextWaiting() {
        writing = !waiting.isEmpty();
        if (!writing) {
            return null;
        }
        Page page = waiting.keySet().iterator().next();
        return Map.entry(page, Objects.requireNonNull(waiting.remove(page)));
    }

    private void write(Path folder, Page page, String name, byte[] body) {
        try {
            Path draft =
                    Files.write(Files.createDirectories(folder.resolve(WORK)).resolve("draft"), body);
            synchronized (disk) {
                // First, or the sweep for a page that had this name would take the new file.
                sweep();
                if (owns(page, name)) {
                    Path file = folder.resolve(name);
                    Files.createDirectories(file.getParent());
                    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                }
            }
            Files.deleteIfExists(draft);
            failing = false;
        } catch (IOException | InvalidPathException e) {
            if (!failing) {
                log.warn(
                        "A page could not be written to the Cache Directory, and is served from memory alone: {}",
                        e.getClass().getSimpleName());
            }
            failing = true;
        }
    }

    private static void requireOwn(Path root) {
        if (!Files.isDirectory(root) || Files.exists(root.resolve(WORK))) {
            return;
        }
        try (Stream<Path> entries = Files.walk(root.toRealPath())) {
            if (entries.anyMatch(entry ->
                    !Files.isDirectory(entry) && !entry.getFileName().toString().matches("\\..*|.*!.*\\.html"))) {
                throw new SetupException("Freshet empties " + root
                        + ", which holds files that are not its own; choose another --data-dir, or move them.");
            }
        } catch (IOException | UncheckedIOException e) {
            log.debug("The Cache Directory cannot be read", e);
        }
    }

    private void mend() {
        if (!sound) {
            clear();
        }
    }

    private void unsound(IOException cause) {
        if (sound) {
            log.warn(
                    "The Cache Directory {} cannot be changed, and must not be served until it can: {}",
                    root,
                    cause.getClass().getSimpleName());
        }
        sound = false;
    }

    /** Or a flood of unique paths would leave its folders behind. */
    private static void pruneAbove(Path root, Path file) {
        Path folder = file.getParent();
        while (folder != null && !folder.equals(root) && folder.toFile().delete()) {
            folder = folder.getParent();
        }
    }

    private static void emptyFolder(Path work) {
        try {
            MoreFiles.deleteDirectoryContents(work, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (IOException e) {
            log.debug("Old files are left in the Cache Directory's work folder", e);
        }
    }

    private static long folded(String name) {
        return Hashing.farmHashFingerprint64()
                .hashUnencodedChars(name.toLowerCase(Locale.ROOT))
                .asLong();
    }

    /** Leaves no page behind, since nothing would delete it. */
    @Override
    public void close() {
        clear();
        MoreExecutors.shutdownAndAwaitTermination(writer, Duration.ofSeconds(4));
    }
}
