package dev.freshet.edge;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.client.Poll;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;

/** The ordinary reports, which name every page that went. */
final class FullChannel implements Channel {
    private final Replica replica;
    private final Upstream upstream;

    FullChannel(Replica replica, Upstream upstream) {
        this.replica = replica;
        this.upstream = upstream;
    }

    @Override
    public void poll(URI node, Duration patience) throws IOException {
        Poll poll = replica.ask();
        ReportSource.Issued answer = upstream.poll(node, poll, patience);
        replica.polled(poll, answer.report(), answer.age());
    }

    @Override
    public void listen(Runnable afterEach) throws IOException {
        upstream.listen(replica.position(), report -> {
            replica.pushed(report);
            afterEach.run();
        });
    }
}
