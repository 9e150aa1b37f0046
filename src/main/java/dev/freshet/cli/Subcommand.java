package dev.freshet.cli;

import dev.freshet.core.SetupException;
import dev.freshet.server.Node;
import dev.freshet.server.Ports;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A command. To add one, put a class named {@code *Command} in this package, extend this, and annotate
 * it with picocli's {@code @Command}; {@link Main} finds it. Any setting can be given to it as a flag,
 * so declare an {@code @Option} only for what is not a setting. Throw {@link SetupException} for a
 * fault that the operator can mend.
 */
abstract class Subcommand {
    private static final Logger log = LoggerFactory.getLogger(Subcommand.class);

    /** The settings that the help lists, such as {@code admin-port}. */
    List<String> flags() {
        return List.of();
    }

    /** Does the job, and returns the exit code. */
    abstract int run(Settings settings, PrintWriter out) throws Exception;

    /** A setting without which the command cannot run. */
    static <T> T required(@Nullable T value, String flag, String example) {
        if (value == null) {
            throw new SetupException("This command needs " + flag + ", such as " + flag + " " + example + ".");
        }
        return value;
    }

    /** Starts a node in this role, and runs it until the process is told to end. */
    static int runNode(Class<?> role, Settings settings) throws InterruptedException {
        Map<String, Object> properties = settings.properties();
        if (!settings.has("freshet.data-dir")) {
            properties.put("freshet.data-dir", "freshet-data");
        }
        return runUntilStopped(() -> {
            Node node = Node.start(role, properties);
            Ports ports = node.context().getBean(Ports.class);
            log.info("Serving {}, with the admin port at {}.", ports.uri(), ports.adminUri());
            return node;
        });
    }

    /** Starts something, and closes it at SIGTERM or Ctrl-C, even one that comes while it is still starting. */
    static int runUntilStopped(Supplier<? extends AutoCloseable> start) throws InterruptedException {
        var started = new CompletableFuture<Optional<AutoCloseable>>();
        var hook = new Thread(() -> started.join().ifPresent(Subcommand::stop), "freshet-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            started.complete(Optional.of(start.get()));
        } finally {
            started.complete(Optional.empty());
        }
        // The JVM ends once its hooks have run.
        Thread.currentThread().join();
        return 0;
    }

    private static void stop(AutoCloseable running) {
        try {
            running.close();
            log.info("Stopped.");
        } catch (Exception e) {
            log.error("The stop was not clean.", e);
        }
    }
}
