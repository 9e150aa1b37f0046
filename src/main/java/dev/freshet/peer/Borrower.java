package dev.freshet.peer;

import dev.freshet.config.MeshProperties;
import dev.freshet.core.Headers;
import dev.freshet.core.Ticker;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Outline;
import dev.freshet.mesh.Edition;
import dev.freshet.mesh.HopBound;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Paths;
import dev.freshet.mesh.Searches;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.web.Detour;
import dev.freshet.web.Refills;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gets a missing page's outline from the upstream, and its body from a peer if one has it.
 *
 * <p>The status, the headers and the stamp are the upstream's, given for this very request, and the body matches its
 * digest. So the cache gets what a download would have brought, and checks it against the reports in the same way.
 */
final class Borrower implements Detour {
    private final Shelf shelf;
    private final Searches searches;
    private final Paths<Peer> paths;
    private final Neighbours neighbours;
    private final MeshMeters meters;
    private final MeshProperties settings;
    private final Ticker ticker;

    Borrower(
            Shelf shelf,
            Searches searches,
            Paths<Peer> paths,
            Neighbours neighbours,
            MeshMeters meters,
            MeshProperties settings,
            Ticker ticker) {
        this.shelf = shelf;
        this.searches = searches;
        this.paths = paths;
        this.neighbours = neighbours;
        this.meters = meters;
        this.settings = settings;
        this.ticker = ticker;
    }

    @Override
    public Way open(Resource page) {
        return new Loan(page);
    }

    private final class Loan implements Way {
        private final Resource page;
        private volatile Searches.@Nullable Want want;
        private volatile boolean borrowed;

        Loan(Resource page) {
            this.page = page;
        }

        @Override
        public void fetch(Headers request, HttpServletResponse response, Origin origin)
                throws IOException, ServletException {
            if (isWorthTrying(request)) {
                var catcher = new OutlineCatcher(response);
                origin.ask(request.plus(Outline.HEADER, Outline.VERSION), catcher);
                Optional<Refills.Answer> outline = catcher.caught();
                if (outline.isEmpty()) {
                    return; // the page itself has come
                }
                Optional<Refills.Answer> whole = complete(outline.get());
                if (whole.isPresent()) {
                    write(whole.get(), response);
                    return;
                }
            }
            origin.ask(request, response);
        }

        @Override
        public Refills.Source around(Refills.Source origin) {
            return (target, request, maxBytes) -> {
                if (isWorthTrying(request)) {
                    Refills.Answer first = origin.get(target, request.plus(Outline.HEADER, Outline.VERSION), maxBytes);
                    Optional<Refills.Answer> whole = complete(first);
                    if (whole.isPresent()) {
                        return whole.get();
                    }
                }
                return origin.get(target, request, maxBytes);
            };
        }

        @Override
        public String describe(String member) {
            return borrowed ? member + CacheStatus.detail(PeerReason.PEER) : member;
        }

        @Override
        public void end(@Nullable Page stored) {
            if (stored != null) {
                shelf.add(stored);
            }
            Searches.Want wanted = want;
            if (wanted != null) {
                wanted.close();
            }
        }

        /** The validation of an edge further out only passes through. */
        private boolean isWorthTrying(Headers request) {
            return !request.has(Outline.HEADER) && neighbours.anyWorthAsking();
        }

        private Optional<Refills.Answer> complete(Refills.Answer answer) {
            if (answer.status() != Outline.STATUS || !Outline.isNamedIn(answer.headers())) {
                return Optional.of(answer); // the site's own
            }
            Outline outline = Outline.decode(answer.body()).orElse(null);
            if (outline == null) {
                return Optional.empty();
            }
            Edition edition = new Edition(page.url().eurl(), outline.length(), outline.sha256());
            if (!neighbours.fits(edition)) {
                return Optional.empty();
            }
            Searches.Want wanted = searches.want(
                    edition, HopBound.learned(CacheStatus.keptAlongTheWay(answer.headers()), settings.uplinkHops()));
            want = wanted;
            Optional<byte[]> body = borrow(wanted);
            borrowed = body.isPresent();
            (borrowed ? meters.borrowed : meters.downloaded).increment();
            body.ifPresent(bytes -> meters.borrowedBytes.increment(bytes.length));
            return body.map(bytes -> new Refills.Answer(outline.status(), outline.headers(), bytes));
        }
    }

    private Optional<byte[]> borrow(Searches.Want want) {
        Edition edition = want.edition();
        Deadline deadline = Deadline.after(settings.maxWait(), ticker);
        Function<Paths.Path<Peer>, Optional<byte[]>> take = path -> neighbours.take(edition, path, 1, deadline);
        Optional<byte[]> body = paths.within(edition, want.bound()).flatMap(take);
        body.ifPresent(found -> meters.pathsFollowed.increment());
        while (body.isEmpty()) {
            Optional<Message.Search> search = want.nextSearch(deadline.left());
            if (search.isEmpty()) {
                break;
            }
            meters.searches.increment();
            body = neighbours.search(search.get(), deadline, take);
        }
        return body;
    }

    private static void write(Refills.Answer answer, HttpServletResponse response) throws IOException {
        response.setStatus(answer.status());
        for (Headers.Field field : answer.headers().fields()) {
            if (field.name().equalsIgnoreCase("Date")) {
                response.setHeader(field.name(), field.value());
            } else {
                response.addHeader(field.name(), field.value());
            }
        }
        response.setContentLength(answer.body().length);
        response.getOutputStream().write(answer.body());
    }
}
