package dev.freshet.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import dev.freshet.url.Eurl;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The vectors are shared with the worker's decoder. */
class ReportCodecTest {
    private static final HexFormat HEX = HexFormat.of();

    @ParameterizedTest
    @MethodSource
    void good(JsonNode vector) throws Exception {
        for (Coding coding : Coding.values()) {
            byte[] bytes = HEX.parseHex(vector.get(coding.label()).asString());
            assertThat(ReportCodec.encode(reportOf(vector), coding))
                    .as(coding.label())
                    .isEqualTo(bytes);
            Report decoded = ReportCodec.decode(bytes);
            assertThat(ReportCodec.encode(decoded, coding)).isEqualTo(bytes);
            for (JsonNode probe : vector.get("probes")) {
                Eurl page = Eurl.parse(probe.get(0).asString()).orElseThrow();
                assertThat(decoded.segments().stream()
                                .anyMatch(segment ->
                                        segment.invalidates(page, probe.get(1).asLong())))
                        .as("%s under %s", probe, coding)
                        .isEqualTo(probe.get(2).asBoolean());
            }
        }
    }

    @ParameterizedTest
    @MethodSource
    void bad(JsonNode vector) {
        assertRefused(HEX.parseHex(vector.get("bytes").asString()));
    }

    @ParameterizedTest
    @MethodSource("good")
    void anyCutOrFlippedBitIsNoticed(JsonNode vector) {
        byte[] bytes = HEX.parseHex(vector.get("compact").asString());
        for (int at = 0; at < bytes.length; at++) {
            assertRefused(Arrays.copyOf(bytes, at));
            byte[] flipped = bytes.clone();
            flipped[at] ^= (byte) (1 << (at % 8));
            assertRefused(flipped);
        }
    }

    static Stream<Named<JsonNode>> good() throws IOException {
        return vectors("good");
    }

    static Stream<Named<JsonNode>> bad() throws IOException {
        return vectors("bad");
    }

    private static Stream<Named<JsonNode>> vectors(String kind) throws IOException {
        JsonNode all = JsonMapper.shared()
                .readTree(Resources.toByteArray(Resources.getResource(ReportCodecTest.class, "vectors.json")));
        return all.get(kind)
                .valueStream()
                .map(vector -> Named.of(vector.get("name").asString(), vector));
    }

    private static void assertRefused(byte[] bytes) {
        assertThatThrownBy(() -> ReportCodec.decode(bytes)).isInstanceOf(BadReportException.class);
    }

    private static Report reportOf(JsonNode vector) {
        List<Segment> segments = new ArrayList<>();
        long from = vector.get("from").asLong();
        for (JsonNode segment : vector.get("segments")) {
            List<Segment.Entry> entries = segment.get("entries")
                    .valueStream()
                    .map(entry -> new Segment.Entry(
                            HexFormat.fromHexDigitsToLong(entry.get(0).asString()),
                            entry.get(1).asLong(),
                            entry.get(2).asBoolean()))
                    .toList();
            segments.add(new Segment(
                    from, segment.get("to").asLong(), segment.get("dropBefore").asLong(), Segment.EXACT, entries));
            from = segment.get("to").asLong();
        }
        return new Report(
                Report.Kind.valueOf(vector.get("kind").asString()),
                HexFormat.fromHexDigitsToLong(vector.get("epoch").asString()),
                vector.get("from").asLong(),
                segments);
    }
}
