package dev.freshet.web;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.Access;
import dev.freshet.http.DefaultPolicy;
import dev.freshet.http.Fields;
import dev.freshet.http.Refusal;
import dev.freshet.http.Request;
import dev.freshet.http.RoutePolicy;
import dev.freshet.http.Rules;
import dev.freshet.http.StoredHeaders;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Fills the cache with no visitor waiting. The page is asked for as a stranger would, and is judged,
 * stamped and stored by the very code that handles a miss.
 */
public final class Refills {
    /**
     * One variant of a page.
     *
     * @param selecting the request headers that choose the variant
     */
    public record Name(Resource resource, Headers selecting) {
        /** Tables that are bounded by their count of names leave out longer ones. */
        public static final int USUAL_LENGTH = 2_048;

        /** The characters that it holds. */
        public int length() {
            return resource.toString().length()
                    + selecting.fields().stream()
                            .mapToInt(field -> field.value().length())
                            .sum();
        }

        /** The name of a page that the filter stored. */
        public static Name of(Page page) {
            return new Name(page.resource(), Copy.responseOf(page).variant().requestHeaders());
        }
    }

    /** A whole response. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and copying a body would be waste
    public record Answer(int status, Headers headers, byte[] body) {}

    /** The origin, or an edge's upstream. */
    @FunctionalInterface
    public interface Source {
        Answer get(String target, Headers headers, int maxBytes) throws IOException;
    }

    private final Rules rules;
    private final Parts parts;

    Refills(Rules rules, Parts parts) {
        this.rules = rules;
        this.parts = parts;
    }

    /** Returns null if the page is stored afterwards, or else why not. It shares a render that is under way. */
    public @Nullable Reason refill(Name name, Source source) throws IOException {
        Visit visit = visit(name);
        Reason obstacle = visit.isShared() ? parts.tracker().admitHit() : byRequest(visit.access());
        if (obstacle != null) {
            return obstacle;
        }
        try (SharedRenders.Turn turn =
                parts.renders().join(visit.resource(), parts.copies().expectedVariant(visit))) {
            if (!turn.leads()) {
                turn.await();
            }
            if (parts.copies().find(visit) instanceof Copies.Found.Usable) {
                return null;
            }
            Fill.Result result = fetchByDetour(visit, source);
            if (result instanceof Fill.Result.Refused refused) {
                turn.refused(refused.why().reason());
                return refused.why().reason();
            }
            turn.stored();
            return null;
        }
    }

    private static Reason byRequest(Access access) {
        return Objects.requireNonNull(OriginTrip.byRequest(access)).reason();
    }

    private Fill.Result fetchByDetour(Visit visit, Source source) throws IOException {
        Detour.Way way = parts.detour().open(visit.resource());
        Fill.Result result = null;
        try {
            result = fetch(visit, way.around(source));
            return result;
        } finally {
            way.end(result instanceof Fill.Result.Stored stored ? stored.page() : null);
        }
    }

    private Fill.Result fetch(Visit visit, Source source) throws IOException {
        long startNanos = parts.ticker().nanos();
        try (Render render =
                parts.tracker().begin(visit.resource(), visit.route().fillOptions())) {
            Fill fill = new Fill(parts, visit, render, startNanos);
            Answer answer = source.get(
                    visit.resource().url().typeA(),
                    OriginRequest.identified(visit.request().headers(), render.id()),
                    parts.buffers().maxBody());
            Predicate<Headers.Field> believed =
                    field -> parts.placement() == Placement.EDGE || !StoredHeaders.isFreshets(field.name());
            Headers headers = Fields.keep(answer.headers(), believed);
            Headers withheld = Fields.keep(answer.headers(), believed.negate());
            Refusal why = fill.refusal(answer.status(), headers);
            if (why == null) {
                why = fill.refusalOfText(headers, answer.body());
            }
            return why == null
                    ? fill.store(answer.status(), headers, withheld, answer.body())
                    : new Fill.Result.Refused(why);
        }
    }

    private Visit visit(Name name) {
        Resource page = name.resource();
        Headers usual = Headers.NONE.plus("Accept", "*/*").plus("Accept-Encoding", "gzip");
        Request request = Stranger.get(Stranger.forwarded(page, Stranger.overlaid(usual, name.selecting())));
        RoutePolicy route = rules.policyFor(page);
        return new Visit(null, request, page, route, DefaultPolicy.access(request, route));
    }
}
