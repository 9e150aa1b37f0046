package dev.freshet.upstream;

import dev.freshet.lease.Receipt;
import dev.freshet.lease.Renewal;
import dev.freshet.lease.Validity;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** What a registered edge and its upstream say to each other, as JSON. */
public final class Messages {
    public static final String PREFIX = "/_freshet/edge/";
    public static final String POLL = PREFIX + "poll";
    public static final String REQUEST = PREFIX + "request";
    public static final String LIST = PREFIX + "list";
    public static final String RELEASE = PREFIX + "release";

    /** Room for a full renewal, twice over. */
    public static final int MAX_QUESTION_BYTES = 1 << 20;

    /** Room for the largest report, and a word on each page of a full register. */
    public static final int MAX_ANSWER_BYTES = 8 << 20;

    /** The longest that a question for the broadcast list is held. */
    public static final Duration HELD = Duration.ofSeconds(20);

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    /** A poll, with a renewal riding on it. */
    public record Question(String nonce, @Nullable Stamp since, Renewal renewal) {
        public Question {
            Objects.requireNonNull(renewal);
        }
    }

    /**
     * A poll's answer.
     *
     * @param report in the elided coding, as Base64
     * @param receipt absent if the upstream has no room for the edge
     * @param validity present if the report alone would cost the edge copies that may still be good
     */
    public record Answer(
            String nonce,
            String report,
            long ageNanos,
            @Nullable Receipt receipt,
            @Nullable Validity validity) {}

    /** Pages that an edge wants, though no visitor waits for them. */
    public record Wants(List<Eurl> pages) {
        public Wants {
            pages = List.copyOf(pages);
        }
    }

    /**
     * The pages that the upstream has ready after a round.
     *
     * @param number what to ask with next
     * @param asOf no edge should fetch them before it has applied the reports up to here
     */
    public record Round(long number, @Nullable Stamp asOf, List<Eurl> pages) {
        public Round {
            pages = List.copyOf(pages);
        }
    }

    private Messages() {}

    public static byte[] write(Object message) {
        return JSON.writeValueAsBytes(message);
    }

    public static <T> T read(byte[] json, Class<T> type) throws IOException {
        try {
            return Optional.ofNullable(JSON.readValue(json, type)).orElseThrow(() -> new IOException("it is empty"));
        } catch (JacksonException e) {
            throw new IOException("it is not a well-formed " + type.getSimpleName());
        }
    }
}
