package dev.freshet.demo;

import dev.freshet.core.SetupException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/** Where one demo keeps its files. The system frees the lock when the process ends, however it ends. */
final class Folder implements AutoCloseable {
    private final Path path;
    private final boolean temporary;
    private final FileChannel lock;

    private Folder(Path path, boolean temporary) throws IOException {
        this.path = path;
        this.temporary = temporary;
        this.lock = FileChannel.open(path.resolve("demo.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock(lock)) {
            lock.close();
            throw new SetupException("Another demo is using " + path + "; stop it, or choose another --data-dir.");
        }
    }

    /** Opens the given folder, which is kept, or else a new one, which is deleted at the end. */
    static Folder open(@Nullable Path given) {
        try {
            return given == null
                    ? new Folder(Files.createTempDirectory("freshet-demo-"), true)
                    : new Folder(Files.createDirectories(given.toAbsolutePath()), false);
        } catch (IOException e) {
            throw new SetupException(
                    "The demo cannot write to " + (given == null ? "the temporary folder" : given)
                            + "; give --data-dir a folder that this user may write to.",
                    e);
        }
    }

    Path path() {
        return path;
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
        if (temporary) {
            FileSystemUtils.deleteRecursively(path);
        }
    }
}
