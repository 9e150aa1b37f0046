package dev.freshet.gateway;

import dev.freshet.capture.tap.Tap;
import java.util.Set;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells {@code doctor} which of the database's connections run through the tap. */
@RestController
final class TapController {
    record Backends(Set<Integer> backendPids) {}

    private final Tap tap;

    TapController(Tap tap) {
        this.tap = tap;
    }

    @GetMapping("/api/tap")
    Backends backends() {
        return new Backends(tap.backendPids());
    }
}
