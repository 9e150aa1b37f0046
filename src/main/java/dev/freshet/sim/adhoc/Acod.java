package dev.freshet.sim.adhoc;

import static dev.freshet.sim.adhoc.World.SERVER;

import dev.freshet.mesh.Message;
import dev.freshet.sim.PageNames;
import java.nio.ByteBuffer;

/**
 * The baseline of Lim, Lee, Cao and Das, as paper 004 describes it. Each query is flooded as far as the server, which
 * judges the newest copy on each path that reaches it, and refreshes that copy if it is stale.
 */
final class Acod {
    private static final int NOBODY = -1;

    /** A request on its way, which names the newest copy that it has passed. */
    private record Request(int page, int holder, int version, int hopsLeft) {
        byte[] encode() {
            return ByteBuffer.allocate(Long.BYTES + Short.BYTES + Integer.BYTES + Byte.BYTES)
                    .putLong(PageNames.eurl(page).bits())
                    .putShort((short) holder)
                    .putInt(version)
                    .put((byte) hopsLeft)
                    .array();
        }
    }

    private final World world;

    /** All its control packets have the request's fields, under the same seal as the mesh's. */
    private final int controlBytes;

    Acod(World world) {
        this.world = world;
        this.controlBytes =
                world.requestBytes(new Message.Nothing()) + new Request(0, NOBODY, NOBODY, 0).encode().length;
    }

    void answer(Query query) {
        new Flood(query)
                .pass(
                        query.node(),
                        new Request(query.page(), NOBODY, NOBODY, query.links().hops(query.node(), SERVER)));
    }

    private final class Flood {
        private final Query query;
        private final int[] hopsSeen = new int[world.nodes];
        private boolean settled;

        Flood(Query query) {
            this.query = query;
        }

        void pass(int node, Request heard) {
            if (heard.hopsLeft() <= hopsSeen[node]) {
                return;
            }
            hopsSeen[node] = heard.hopsLeft();
            Item own = world.copyAt(node, PageNames.eurl(query.page()));
            Request sent = own != null && own.version() > heard.version()
                    ? new Request(query.page(), node, own.version(), heard.hopsLeft() - 1)
                    : new Request(query.page(), heard.holder(), heard.version(), heard.hopsLeft() - 1);
            world.radio.broadcast(query.links(), node, controlBytes, neighbour -> {
                if (neighbour == SERVER) {
                    judge(sent);
                } else {
                    pass(neighbour, sent);
                }
            });
        }

        private void judge(Request request) {
            Item current = world.current(query.page());
            int holder = request.holder();
            if (holder == NOBODY) {
                acknowledge(SERVER, current);
            } else if (request.version() == current.version()) {
                world.send(query, SERVER, holder, controlBytes, () -> acknowledge(holder, current));
            } else {
                world.send(query, SERVER, holder, world.deliveryBytes, () -> {
                    world.keep(holder, current);
                    if (holder != query.node()) {
                        acknowledge(holder, current);
                    } else if (isFirst()) {
                        world.answer(query, current, SERVER);
                    }
                });
            }
        }

        private void acknowledge(int holder, Item valid) {
            world.send(query, holder, query.node(), controlBytes, () -> {
                if (isFirst()) {
                    confirm(holder, valid);
                }
            });
        }

        private void confirm(int holder, Item valid) {
            world.send(query, query.node(), holder, controlBytes, () -> {
                Item sent = holder == SERVER
                        ? world.current(query.page())
                        : world.copyAt(holder, valid.edition().page());
                if (sent == null || sent.version() < valid.version()) {
                    world.send(
                            query,
                            holder,
                            query.node(),
                            controlBytes,
                            () -> world.download(query, controlBytes, () -> {}));
                } else {
                    world.send(
                            query, holder, query.node(), world.deliveryBytes, () -> world.answer(query, sent, holder));
                }
            });
        }

        private boolean isFirst() {
            boolean first = !settled;
            settled = true;
            return first;
        }
    }
}
