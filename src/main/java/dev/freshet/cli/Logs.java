package dev.freshet.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import dev.freshet.config.LogProperties;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.springframework.boot.logging.LoggingSystem;

/** Short lines on standard error. It is set up in code, since a logback.xml in the jar would reach applications too. */
final class Logs {
    /** Each would log, at length, a failed start that the command then words in one sentence. */
    private static final List<String> START_UP_NOISE = List.of(
            "org.springframework.boot.SpringApplication",
            "org.springframework.boot.diagnostics",
            "org.springframework.boot.web.context.servlet",
            "org.springframework.context.support.DefaultLifecycleProcessor");

    private Logs() {}

    static void install() {
        // The demo's shop is a Boot application too, and would set logging up again.
        System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
        System.setProperty("org.jboss.logging.provider", "slf4j");
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();
        LoggerContext context = context();
        context.reset();
        var encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern("%d{yyyy-MM-dd HH:mm:ss.SSS} %-5level %logger{0}: %msg%n");
        encoder.start();
        var console = new ConsoleAppender<ILoggingEvent>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
        apply(new LogProperties(LogProperties.Level.INFO, LogProperties.Level.WARN));
    }

    static void apply(LogProperties levels) {
        LoggerContext context = context();
        context.getLogger(Logger.ROOT_LOGGER_NAME)
                .setLevel(Level.toLevel(levels.libraries().name()));
        context.getLogger("dev.freshet").setLevel(Level.toLevel(levels.level().name()));
        // It warns of each malformed request, which would let any visitor fill the log.
        context.getLogger("org.eclipse.jetty.http.HttpParser").setLevel(Level.ERROR);
        // They warn of each attempt to reach a broker that is down; the feed says so once.
        context.getLogger("org.apache.kafka.clients").setLevel(Level.ERROR);
        // It warns of every database release that is newer than itself.
        context.getLogger("org.flywaydb.core.internal.database.base.Database").setLevel(Level.ERROR);
        START_UP_NOISE.forEach(name -> context.getLogger(name).setLevel(Level.OFF));
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }
}
