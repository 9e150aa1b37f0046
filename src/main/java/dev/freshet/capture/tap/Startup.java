package dev.freshet.capture.tap;

import dev.freshet.lexer.Lexer;
import io.netty.buffer.ByteBuf;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a startup message asks for.
 *
 * @param settings by lower-case name, those in {@code options} included
 * @param unreadable why the connection cannot be followed, if it cannot
 */
record Startup(
        String user,
        String database,
        Map<String, String> settings,
        @Nullable String unreadable) {
    private static final Pattern OPTION = Pattern.compile("(?:\\\\.|[^\\s\\\\])++", Pattern.DOTALL);
    private static final Set<String> NO = Set.of("false", "off", "no", "0");

    /** @param packet from its protocol version on */
    static Startup read(ByteBuf packet) {
        if (packet.readInt() >>> 16 != 3) {
            return new Startup("", "", Map.of(), "an unknown protocol version");
        }
        Map<String, String> fields = new HashMap<>();
        try {
            for (String name = Text.string(packet); !name.isEmpty(); name = Text.string(packet)) {
                fields.put(Lexer.fold(name), Text.string(packet));
            }
        } catch (IllegalArgumentException malformed) {
            return new Startup("", "", Map.of(), "a malformed startup message");
        }
        Map<String, String> settings = options(fields.getOrDefault("options", ""));
        settings.putAll(fields);
        String user = Lexer.truncate(fields.getOrDefault("user", ""));
        String database = Lexer.truncate(fields.getOrDefault("database", ""));
        boolean replication = !NO.contains(Lexer.fold(fields.getOrDefault("replication", "no")));
        return new Startup(
                user, database.isEmpty() ? user : database, settings, replication ? "a replication connection" : null);
    }

    /** Reads {@code -c name=value}, {@code -cname=value} and {@code --name=value}. */
    private static Map<String, String> options(String options) {
        Map<String, String> settings = new HashMap<>();
        OPTION.matcher(options).results().forEach(match -> {
            String option = match.group().replaceAll("(?s)\\\\(.)", "$1").replaceFirst("^-(-|[a-zA-Z]*?c)", "");
            int equals = option.indexOf('=');
            if (equals > 0) {
                settings.put(Lexer.fold(option.substring(0, equals)).replace('-', '_'), option.substring(equals + 1));
            }
        });
        return settings;
    }
}
