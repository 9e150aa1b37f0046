package dev.freshet.gateway;

import dev.freshet.capture.Sender;
import dev.freshet.config.IgnoredConnectionsProperties;
import dev.freshet.core.SetupException;
import dev.freshet.http.Globs;
import dev.freshet.http.Network;
import java.util.List;
import java.util.function.Predicate;

/** The connections that an operator has named as serving no page. What is not known of a connection matches nothing. */
final class IgnoredConnections implements Predicate<Sender> {
    private final Globs roles;
    private final Globs applications;
    private final List<Network> networks;

    IgnoredConnections(IgnoredConnectionsProperties settings) {
        roles = names("roles", settings.roles());
        applications = names("applications", settings.applications());
        networks =
                settings.addresses().stream().map(IgnoredConnections::network).toList();
    }

    @Override
    public boolean test(Sender sender) {
        return roles.match(sender.role())
                || applications.match(sender.application())
                || networks.stream().anyMatch(network -> network.contains(sender.address()));
    }

    private static Globs names(String key, List<String> patterns) {
        for (String pattern : patterns) {
            if (pattern.replace("*", "").isBlank()) {
                throw new SetupException(
                        "freshet.ignore-connections." + key + " holds \"" + pattern
                                + "\", which would leave out the pages' own connections too; give a name, such as worker or \"sidekiq*\".");
            }
        }
        return new Globs(patterns);
    }

    private static Network network(String text) {
        return Network.parse(text)
                .filter(network -> network.hostBits() < network.addressBits())
                .orElseThrow(() -> new SetupException("freshet.ignore-connections.addresses holds \"" + text
                        + "\"; give the workers' addresses or networks, such as 10.0.0.7 or 10.0.0.0/8."));
    }
}
