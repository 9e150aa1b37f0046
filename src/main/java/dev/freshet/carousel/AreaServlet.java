package dev.freshet.carousel;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.broadcast.Answers;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaLog;
import dev.freshet.report.Stamp;
import dev.freshet.route.OwnServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** The gateway's routes for reports by area. An answer depends on its request alone: nothing is kept of a reader. */
@SuppressWarnings("serial") // never serialized
public final class AreaServlet extends OwnServlet {
    public static final String POLL = "/_freshet/area/report";
    public static final String STREAM = "/_freshet/area/stream";
    public static final String CAROUSEL = "/_freshet/area/carousel";
    public static final String PLAN = "/_freshet/area/plan";

    private static final String LIMIT = "freshet.geo.max-listeners";

    private static final Duration PATIENCE = Duration.ofMillis(500);

    /** A range is made afresh for each reader, so the long ones share one core. */
    private final Semaphore longTurn = new Semaphore(1, true);

    private final AreaLog log;
    private final Surveyor surveyor;
    private final ReportSource ordinary;
    private final Answers answers;
    private final Audience<Subscription> ofRanges;
    private final Audience<Area> ofCarousel;

    AreaServlet(
            AreaLog log,
            Surveyor surveyor,
            ReportSource ordinary,
            Answers answers,
            Audience<Subscription> ofRanges,
            Audience<Area> ofCarousel) {
        super(READING);
        this.log = log;
        this.surveyor = surveyor;
        this.ordinary = ordinary;
        this.answers = answers;
        this.ofRanges = ofRanges;
        this.ofCarousel = ofCarousel;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Optional<Answers.Question> question = answers.begin(request, response);
        if (question.isEmpty()) {
            return;
        }
        String path = request.getServletPath();
        String named = request.getParameter("area");
        Optional<Area> area =
                named == null ? Optional.of(Area.WORLD).filter(all -> path.equals(CAROUSEL)) : Area.parse(named);
        if (path.equals(PLAN)) {
            Answers.send(response, AreaCodec.encode(surveyor.plan()));
        } else if (area.isEmpty()) {
            Answers.refuse(response, 400, "area must be " + Area.FORM + ".");
        } else if (ordinary.since(log.current()) instanceof ReportSource.Withheld withheld) {
            // Asked before the log is read, so that a range holds every commit that the young fence vouches for.
            Answers.withhold(response, withheld.reason());
        } else if (path.equals(POLL)) {
            answer(question.get(), area.get(), response);
        } else if (path.equals(STREAM)) {
            if (Answers.mayHold(request, response, ofRanges.hasRoom(), LIMIT)) {
                ofRanges.admit(request.startAsync(), new Subscription(log, area.get(), question.get()));
            }
        } else if (Answers.mayHold(request, response, ofCarousel.hasRoom(), LIMIT)) {
            ofCarousel.admit(request.startAsync(), area.get());
        }
    }

    private void answer(Answers.Question question, Area area, HttpServletResponse response) throws IOException {
        Stamp seen = question.seen();
        boolean isLong = log.isLong(seen);
        if (isLong && !Uninterruptibles.tryAcquireUninterruptibly(longTurn, PATIENCE)) {
            Answers.refuse(response, 503, "Too many readers are asking for long ranges at once.");
            return;
        }
        byte[] range;
        try {
            range = AreaCodec.encode(log.since(seen, area, surveyor.plan().grid()), question.coding());
        } finally {
            longTurn.release(isLong ? 1 : 0);
        }
        Answers.send(response, range);
    }
}
