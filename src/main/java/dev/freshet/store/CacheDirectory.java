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
 * written in the background and appear by rename; they are deleted before {@link #remove} returns.
 * A full or read-only disk costs files, never pages in memory.
 */
public final class CacheDirectory implements AutoCloseable {
    /** Pages waiting beyond this get no file. */
    static final int MAX_WAITING = 10_000;

    /** Holds files being written and folders being deleted. No host's folder starts with a dot. */
    private static final String WORK = ".work";

    private static final Logger log = LoggerFactory.getLogger(CacheDirectory.class);

    private final @Nullable Path root;
    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(Threads.named("directory"));

    /** By a hash of the name in lower case: where the file system ignores case, two pages must not share a file. A collision costs one of them its file. */
    private final Long2ObjectMap<Page> owners = new Long2ObjectOpenHashMap<>();

    private final Map<Page, String> waiting = new LinkedHashMap<>();
    private volatile boolean sound = true;
    private boolean writing;
    private boolean failing;

    /**
     * Takes over a folder, emptying it; with null, keeps no files.
     *
     * @throws SetupException if the folder holds somebody else's files
     */
    public CacheDirectory(@Nullable Path root) {
        this.root = root;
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

    /** The name below the root at which this page's file is, or soon will be. */
    public synchronized Optional<String> nameOf(Page page) {
        return StaticName.of(page.resource())
                .filter(name ->
                        page.equals(owners.get(folded(name))) && page.content().staticBody() != null);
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

    public synchronized void remove(Page page) {
        String name = root == null ? null : StaticName.of(page.resource()).orElse(null);
        if (root == null || name == null || !owners.remove(folded(name), page) || waiting.remove(page) != null) {
            return;
        }
        try {
            Path file = root.resolve(name);
            if (Files.isRegularFile(file)) {
                Files.delete(file);
                pruneAbove(root, file);
            }
        } catch (InvalidPathException e) {
            log.debug("No file can have been written for a page", e);
        } catch (IOException e) {
            unsound(e);
        }
    }

    /** Takes every file away at once, by moving each host's folder aside. */
    public synchronized void clear() {
        owners.clear();
        waiting.clear();
        if (root == null) {
            return;
        }
        try {
            // Not what createDirectories returns, which may be absolute where the entries are not.
            Path work = root.resolve(WORK);
            Files.createDirectories(work);
            try (DirectoryStream<Path> hosts = Files.newDirectoryStream(root, entry -> !entry.equals(work))) {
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

    /** Completes when the files of the pages added so far are in place. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(() -> {}, writer);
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
            synchronized (this) {
                if (page.equals(owners.get(folded(name)))) {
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
