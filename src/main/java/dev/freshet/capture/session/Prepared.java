package dev.freshet.capture.session;

import dev.freshet.footprint.Session;
import java.util.List;
import java.util.Objects;

/** A statement with a name, whether the protocol or PREPARE gave it. */
final class Prepared {
    final Command command;
    final List<Long> declaredTypes;

    /** Its literals were read under this session's time zone and string syntax. */
    final Session parsedIn;

    /** What the server says that the parameters' types are, once it has been asked. */
    List<Long> describedTypes = List.of();

    private List<String> requestIds;

    Prepared(Command command, List<Long> declaredTypes, Session parsedIn, List<String> requestIds) {
        this.command = command;
        this.declaredTypes = declaredTypes;
        this.parsedIn = parsedIn;
        this.requestIds = requestIds;
    }

    /** The ids in its comments, once: later executions may be for other requests than the one that they name. */
    List<String> takeRequestIds() {
        List<String> ids = requestIds;
        requestIds = List.of();
        return ids;
    }

    /** What its text means when it runs in the given session. */
    Session runningIn(Session now) {
        boolean sameZone = Objects.equals(parsedIn.timeZone(), now.timeZone());
        if (sameZone && parsedIn.standardStrings() == now.standardStrings() && !parsedIn.customised()) {
            return now;
        }
        return new Session(
                now.role(),
                now.searchPath(),
                sameZone ? now.timeZone() : null,
                parsedIn.standardStrings(),
                now.temporaryNames(),
                now.customised() || parsedIn.customised());
    }
}
