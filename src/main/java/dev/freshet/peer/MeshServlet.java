package dev.freshet.peer;

import dev.freshet.mesh.Message;
import dev.freshet.mesh.Seals;
import dev.freshet.route.OwnServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Where peers reach this edge: one sealed message in, and one out. */
@SuppressWarnings("serial") // never serialized
final class MeshServlet extends OwnServlet {
    static final String PATH = "/_freshet/mesh";

    /** An answer may wait for other peers, on a thread that visitors need too. */
    private static final int MAX_AT_ONCE = 128;

    private final Seals seals;
    private final Lender lender;
    private final MeshMeters meters;
    private final Semaphore places = new Semaphore(MAX_AT_ONCE);

    /** The bytes that pages on their way to peers may still take, since each is copied to be sealed. */
    private final Semaphore room;

    MeshServlet(Seals seals, Lender lender, MeshMeters meters, int maxBuffered) {
        super(POSTING);
        this.room = new Semaphore(maxBuffered);
        this.seals = seals;
        this.lender = lender;
        this.meters = meters;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Cache-Control", "no-store");
        byte[] sealed = request.getInputStream().readNBytes(Seals.MAX_REQUEST_BYTES);
        Seals.Opened opened = seals.openRequest(sealed);
        if (opened == Seals.Refused.MISADDRESSED) {
            send(response, seals.reply(sealed, new Message.Greeting()));
        } else if (!(opened instanceof Seals.Letter letter)) {
            (opened == Seals.Refused.REPLAYED ? meters.replayed : meters.forged).increment();
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        } else if (!answered(letter, sealed, response)) {
            meters.limited.increment();
            send(response, seals.reply(sealed, new Message.Nothing()));
        }
    }

    /** False if this edge is too busy. */
    private boolean answered(Seals.Letter letter, byte[] sealed, HttpServletResponse response) throws IOException {
        int bytes =
                letter.message() instanceof Message.Take take ? take.edition().length() : 0;
        if (!places.tryAcquire()) {
            return false;
        }
        boolean fits = room.tryAcquire(bytes);
        try {
            if (fits) {
                send(response, seals.reply(sealed, lender.answer(letter)));
            }
            return fits;
        } finally {
            room.release(fits ? bytes : 0);
            places.release();
        }
    }

    private static void send(HttpServletResponse response, byte[] reply) throws IOException {
        response.setContentType("application/octet-stream");
        response.setContentLength(reply.length);
        response.getOutputStream().write(reply);
    }
}
