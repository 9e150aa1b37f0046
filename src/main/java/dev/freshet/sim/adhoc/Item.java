package dev.freshet.sim.adhoc;

import dev.freshet.mesh.Edition;
import dev.freshet.sim.PageNames;
import java.nio.ByteBuffer;

/** One version of a page, with a body that says which. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Item(int page, int version, byte[] body, Edition edition) {
    static Item of(int page, int version, int bytes) {
        byte[] body = ByteBuffer.allocate(bytes).putInt(page).putInt(version).array();
        return new Item(page, version, body, Edition.of(PageNames.eurl(page), body));
    }
}
