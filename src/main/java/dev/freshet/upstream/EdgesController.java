package dev.freshet.upstream;

import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Lists the registered edges on the admin port. */
@RestController
final class EdgesController {
    private final ObjectProvider<Registrar> registrar;

    EdgesController(ObjectProvider<Registrar> registrar) {
        this.registrar = registrar;
    }

    @GetMapping("/api/edges")
    List<Registrar.Edge> edges() {
        return registrar.stream().flatMap(each -> each.edges().stream()).toList();
    }
}
