package dev.freshet.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.server.Node;
import dev.freshet.server.Nodes;
import dev.freshet.testing.Wire;
import dev.freshet.testing.WireOrigin;
import java.io.EOFException;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LimitsTest {
    @AutoClose
    final WireOrigin origin = new WireOrigin();

    @Test
    void silenceEndsARequestButNotAnEventStream() throws IOException {
        try (Node node = Nodes.proxy(origin.uri(), "proxy.read-timeout=500ms", "server.idle-timeout=300ms");
                Wire listener = Wire.to(node.port())) {
            listener.request("GET /events");
            try (Wire events = origin.accept()) {
                events.head();
                events.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream", "Transfer-Encoding: chunked");
                listener.head();

                try (Wire reader = Wire.to(node.port())) {
                    reader.request("GET /stalls");
                    try (Wire site = origin.accept()) {
                        site.head();
                        site.head("HTTP/1.1 200 OK", "Content-Length: 10");
                        assertThatThrownBy(reader::message).isInstanceOf(EOFException.class);
                    }
                }
                Wire.Head silent = Wire.get(node.port(), "/silent").head();
                assertThat(silent.status()).isEqualTo(504);
                assertThat(silent.header("Cache-Status")).endsWith("detail=origin-timeout");

                events.sendChunk("data: still here\n\n");
                assertThat(listener.chunk()).isEqualTo("data: still here\n\n");
            }
        }
    }

    @Test
    void requestsAndStreamsBeyondTheirLimitsGet503() throws IOException {
        try (Node node = Nodes.proxy(origin.uri(), "proxy.max-requests=1", "proxy.max-streams=0");
                Wire first = Wire.to(node.port())) {
            first.request("GET /events");
            try (Wire site = origin.accept()) {
                site.head();
                assertThat(Wire.get(node.port(), "/second").head().header("Cache-Status"))
                        .endsWith("detail=origin-busy");

                site.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream");
                assertThat(first.head().status()).isEqualTo(503);
                assertThat(site.rest()).isEmpty();
            }
        }
    }
}
