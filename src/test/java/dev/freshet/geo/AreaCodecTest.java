package dev.freshet.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** {@code -Dupdate} writes the vectors anew, which only a new version of the format may need. */
class AreaCodecTest {
    private static final Path VECTORS = Path.of("src/test/resources/dev/freshet/geo/vectors.json");
    private static final JsonMapper JSON = JsonMapper.builder().build();
    private static final Area AREA = Area.parse("-1.5,-2,1.5,2").orElseThrow();
    private static final Eurl INSIDE = new Eurl(0x76cbfd1a4beabd94L);
    private static final Eurl OTHER = new Eurl(0xf00dfacecafebeefL);
    private static final Eurl HOME = new Eurl(0x0123456789abcdefL);

    record Copy(String eurl, @Nullable String place, long counter, boolean stale) {}

    record Vector(String name, String hex, String area, String epoch, long from, long to, List<Copy> copies) {}

    private final AreaLog log =
            new AreaLog(new ReportLog(Schedule.DEFAULT, () -> 0, () -> 0x8000000000c0ffeeL), Schedule.DEFAULT, () -> 0);
    private final Grid grid = Grid.even(AREA, 2);

    @Test
    void theVectorsHold() throws Exception {
        List<Vector> vectors = new ArrayList<>();
        vectors.add(vector("nothing went", AREA, copy(INSIDE, "1,1", 0, false), copy(OTHER, "40,40", 0, false)));
        log.locate(log.gone(INSIDE), new Place(1, 1));
        log.locate(log.gone(OTHER), new Place(40, 179.5));
        log.locate(log.gone(HOME), null);
        log.locate(log.gone(OTHER), new Place(-1.5, -2));
        vectors.add(vector(
                "two cells, a page outside and one without a place",
                AREA,
                copy(INSIDE, "1,1", 0, true),
                copy(INSIDE, "1,1", 1, false),
                copy(INSIDE, "0.5,0.5", 0, false),
                copy(OTHER, "1,1", 0, false),
                copy(OTHER, "-1.5,-2", 3, true),
                copy(INSIDE, "-1.500001,-2", 3, true),
                copy(INSIDE, "40,40", 4, false),
                copy(HOME, null, 2, true),
                copy(HOME, "1,1", 2, true),
                copy(HOME, null, 3, false),
                copy(INSIDE, null, 0, false)));
        vectors.add(vector(
                "across the 180th meridian",
                Area.parse("30,170,50,-170").orElseThrow(),
                copy(OTHER, "40,179.5", 1, true),
                copy(INSIDE, "40,-175", 0, false),
                copy(INSIDE, "40,0", 0, true)));
        log.allGone();
        vectors.add(vector("drop all", AREA, copy(INSIDE, "1,1", 4, true), copy(INSIDE, "1,1", 5, false)));

        if (System.getProperty("update") != null) {
            Files.createDirectories(VECTORS.getParent());
            Files.writeString(VECTORS, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(vectors) + "\n");
        }
        assertThat(JSON.readValue(Files.readString(VECTORS), Vector[].class)).containsExactlyElementsOf(vectors);
    }

    @Test
    void damageIsRefusedEvenUnderARightChecksum() {
        log.locate(log.gone(INSIDE), new Place(1, 1));
        Plan plan = new Plan(grid, new Layout(Layout.Method.MASM, 2, 1), new Plan.Filters(16, 2, true));
        Stamp start = new Stamp(0, 0);
        var messages = new IdentityHashMap<byte[], Decoder>();
        messages.put(AreaCodec.encode(log.since(start, AREA, grid), Coding.ELIDED), AreaCodec::decodeRange);
        messages.put(AreaCodec.encode(plan), AreaCodec::decodePlan);
        messages.put(
                AreaCodec.encode(log.cycle(start, plan).fragments(0).get(0)),
                bytes -> AreaCodec.decodeFragment(bytes).concerns(plan, AREA));

        messages.forEach((whole, decoder) -> {
            int refused = 0;
            for (int bit = 0; bit < whole.length * 8; bit++) {
                byte[] damaged = whole.clone();
                damaged[bit / 8] ^= (byte) (1 << (bit % 8));
                byte[] cut = Arrays.copyOf(whole, bit / 8);
                assertThatThrownBy(() -> decoder.decode(damaged)).isInstanceOf(BadReportException.class);
                assertThatThrownBy(() -> decoder.decode(cut)).isInstanceOf(BadReportException.class);
                try {
                    decoder.decode(resealed(damaged));
                } catch (BadReportException theOnlyFailureAllowed) {
                    refused++;
                }
            }
            assertThat(refused).isGreaterThan(24);
        });
    }

    private interface Decoder {
        Object decode(byte[] bytes) throws BadReportException;
    }

    private static byte[] resealed(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - 4);
        return ByteBuffer.wrap(bytes)
                .putInt(bytes.length - 4, (int) crc.getValue())
                .array();
    }

    private static Copy copy(Eurl page, @Nullable String place, long counter, boolean stale) {
        return new Copy(page.toString(), place, counter, stale);
    }

    private Vector vector(String name, Area area, Copy... copies) throws BadReportException {
        byte[] bytes = AreaCodec.encode(log.since(null, area, grid), Coding.COMPACT);
        AreaReport range = AreaCodec.decodeRange(bytes);
        for (Copy copy : copies) {
            Eurl page = Eurl.parse(copy.eurl()).orElseThrow();
            boolean stale = range.rest().segments().stream()
                            .anyMatch(segment -> segment.invalidates(page, copy.counter()))
                    || (copy.place() != null
                            && range.suspects(page, Place.parse(copy.place()).orElseThrow(), copy.counter()));
            assertThat(stale).as("%s: %s", name, copy).isEqualTo(copy.stale());
        }
        Report rest = range.rest();
        HexFormat hex = HexFormat.of();
        return new Vector(
                name,
                hex.formatHex(bytes),
                range.area().toString(),
                hex.toHexDigits(rest.epoch()),
                rest.from(),
                rest.to(),
                List.of(copies));
    }
}
