package dev.freshet.broadcast;

import dev.freshet.core.Readiness;
import dev.freshet.core.Reason;
import dev.freshet.report.ReportLog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jetty.autoconfigure.servlet.JettyServletWebServerAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** The broadcaster alone, on a real container, with a readiness that a test sets. */
final class ReportServer implements AutoCloseable {

    @ImportAutoConfiguration(JettyServletWebServerAutoConfiguration.class)
    @Import(BroadcastConfiguration.class)
    static class Application {}

    final AtomicReference<Reason> obstacle = new AtomicReference<>();
    final ReportLog log;
    final Broadcaster broadcaster;
    final int port;
    private final ConfigurableApplicationContext context;

    ReportServer(String... settings) {
        Readiness readiness = obstacle::get;
        context = new SpringApplicationBuilder(Application.class)
                .bannerMode(Banner.Mode.OFF)
                .properties("server.port=0", "server.address=127.0.0.1")
                .properties(settings)
                .initializers(starting -> starting.getBeanFactory().registerSingleton("readiness", readiness))
                .run();
        log = context.getBean(ReportLog.class);
        broadcaster = context.getBean(Broadcaster.class);
        port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    /** Opens a held connection. HTTP/1.0 spares the reader its chunks. */
    Socket listen(String query) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4_096);
        socket.setSoTimeout(20_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        socket.getOutputStream()
                .write(("GET " + ReportServlet.STREAM + query + " HTTP/1.0\r\n\r\n")
                        .getBytes(StandardCharsets.US_ASCII));
        return socket;
    }

    @Override
    public void close() {
        context.close();
    }
}
