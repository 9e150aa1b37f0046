package dev.freshet.audit;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** For an admin port only: the answers hold page text, which must never be served as anything but JSON. */
@RestController
public final class AuditController {
    private final Auditor auditor;
    private final Shadow shadow;

    AuditController(Auditor auditor, Shadow shadow) {
        this.auditor = auditor;
        this.shadow = shadow;
    }

    @GetMapping(path = "/api/audit", produces = "application/json")
    Auditor.View audit() {
        return auditor.view();
    }

    @GetMapping(path = "/api/shadow", produces = "application/json")
    Shadow.View shadow() {
        return shadow.view();
    }
}
