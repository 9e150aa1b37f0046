package dev.freshet.sim.output;

import dev.freshet.core.SetupException;
import dev.freshet.sim.Figure;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The directory that takes a simulation's files. Files of other names are left alone. */
public final class Folder {
    public static final String PAGE = "index.html";

    private final Path directory;

    /** Makes the directory, so that a place that cannot be written is found before the runs and not after them. */
    public Folder(Path directory) {
        this.directory = directory;
        try {
            Files.createDirectories(directory);
            Files.delete(Files.createTempFile(directory, ".freshet", ""));
        } catch (IOException e) {
            throw unwritable(directory, e);
        }
    }

    public void write(List<Result> results) {
        for (Result result : results) {
            for (Figure figure : result.plan().figures()) {
                write(result.fileName(figure, "csv"), Tables.figure(result, figure));
                write(result.fileName(figure, "svg"), Plots.svg(result, figure));
            }
        }
        write("claims.csv", Tables.claims(results));
        write("claims-in-detail.csv", Tables.details(results));
        write(PAGE, Overview.of(results));
    }

    public void write(String name, String text) {
        try {
            Files.writeString(directory.resolve(name), text);
        } catch (IOException e) {
            throw unwritable(directory.resolve(name), e);
        }
    }

    private static SetupException unwritable(Path path, IOException cause) {
        String why = Files.isRegularFile(path) && Files.isWritable(path) && cause instanceof FileSystemException
                ? "it is a file"
                : cause instanceof FileSystemException refused
                        ? Objects.requireNonNullElse(refused.getReason(), "not allowed")
                        : String.valueOf(cause.getMessage());
        return new SetupException(
                path + " cannot be written (" + why + "); name a directory that you may write to.", cause);
    }
}
