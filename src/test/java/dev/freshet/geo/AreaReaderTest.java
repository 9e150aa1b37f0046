package dev.freshet.geo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.client.ClientReason;
import dev.freshet.client.Fetch;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.core.Reason;
import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AreaReaderTest {
    private static final Area DISTRICT = Area.parse("0,0,10,10").orElseThrow();
    private static final Place HERE = new Place(1, 1);
    private static final Place NEXT_DOOR = new Place(9, 9);
    private static final Place FAR = new Place(50, 50);
    private static final Schedule SCHEDULE = new Schedule(Duration.ofSeconds(10), 3, 1, 24);
    private static final Plan PLAN =
            new Plan(Grid.even(DISTRICT, 4), new Layout(Layout.Method.MBSM, 4, 2), new Plan.Filters(88, 3, true));

    /** One render of a page. */
    private static final class Version {
        final Eurl page;
        final @Nullable Place place;
        final Stamp stamp;

        @Nullable
        Stamp gone;

        long goneNanos;

        Version(Eurl page, @Nullable Place place, Stamp stamp) {
            this.page = page;
            this.place = place;
            this.stamp = stamp;
        }
    }

    private final FakeClock clock = new FakeClock();
    private final ReportLog ordinary = new ReportLog(SCHEDULE, clock, new Random(1)::nextLong);
    private final AreaLog log = new AreaLog(ordinary, SCHEDULE, clock);
    private final AreaReader<Version> reader = new AreaReader<>(DISTRICT, clock);
    private final ReportClient<Version> client =
            new ReportClient<>(clock, ReportClient.TRUST, (copy, why) -> reader.forget(copy));

    @Test
    void aRangeDropsWhatWentAndNothingElseInTheArea() {
        poll();
        Version changed = held(1, HERE);
        Version neighbour = held(2, HERE);
        Version home = held(3, null);
        Version news = held(4, null);
        drop(changed);
        drop(news);
        drop(render(5, FAR));

        AreaReport range = poll();

        assertThat(client.keys()).containsExactly(neighbour, home);
        assertThat(range.patches()).hasSize(1);
        assertThat(range.rest().updated()).isEqualTo(1);
    }

    @Test
    void aPageThatGoesWithoutBeingLocatedIsReportedToAll() {
        poll();
        var unused = log.gone(held(1, HERE).page);

        poll();

        assertThat(client.keys()).isEmpty();
    }

    @Test
    void aResponseOnItsWayIsCheckedAndItsSuccessorKept() {
        poll();
        Fetch fetch = client.beginFetch();
        Version old = render(1, HERE);
        drop(old);
        Version next = render(1, HERE);
        drop(render(2, NEXT_DOOR));
        poll();

        assertThat(keep(fetch, old)).isEqualTo(ClientReason.OVERTAKEN_BY_REPORT);
        assertThat(keep(fetch, next)).isNull();
    }

    @Test
    void aPageFromOutsideNeedsTheFullReports() {
        poll();
        Version far = held(1, FAR);
        Version stale = render(2, FAR);
        drop(stale);
        assertThat(reader.holdsOutside()).isTrue();

        poll();
        assertThat(reader.holdsOutside()).isFalse();
        assertThat(keep(client.beginFetch(), far)).isEqualTo(AreaReason.OUTSIDE_AREA);

        widen();
        assertThat(keep(client.beginFetch(), far)).isNull();
        assertThat(keep(client.beginFetch(), stale)).isNotNull();
    }

    @Test
    void aRangeDropsACopyWhosePlaceIsUnknown() {
        poll();
        Version lost = render(1, HERE);
        reader.keep(lost, lost.page, null, lost.stamp);
        drop(lost);

        assertThat(reader.hear(log.since(lost.stamp, DISTRICT, PLAN.grid()), lost.stamp))
                .containsOnlyKeys(lost);
        assertThat(reader.objection(client.beginFetch(), lost.page, null, lost.stamp))
                .isEqualTo(AreaReason.OUTSIDE_AREA);
    }

    @Test
    void variantsOfOneUrlAreEachReportedUnderTheirOwnPlace() {
        poll();
        Version here = held(1, HERE);
        Version nextDoor = held(1, NEXT_DOOR);

        drop(render(1, FAR));
        drop(nextDoor);
        poll();
        assertThat(client.keys()).containsExactly(here);

        drop(here);
        poll();
        assertThat(client.keys()).isEmpty();
    }

    @Test
    void onTheCarouselOnlyTheFinestMaybeDrops() {
        poll();
        Stamp start = log.current();
        Version changed = held(1, HERE);
        Version neighbour = held(2, HERE);
        drop(changed);
        Cycle cycle = log.cycle(start, PLAN);

        IntStream.of(1, 2, 3).forEach(coarse -> cycle.fragments(coarse).forEach(this::overhear));
        assertThat(client.keys()).containsExactly(changed, neighbour);

        cycle.fragments(0).forEach(this::overhear);
        assertThat(client.keys()).containsExactly(neighbour);
        assertThat(client.position()).contains(start);
    }

    @Test
    void aCarouselThatSaysUnchangedDoesNotOutweighARange() {
        poll();
        Stamp start = log.current();
        drop(held(1, HERE));
        Cycle lying = new Cycle(PLAN, start.counter(), log.current());

        IntStream.range(0, 4).forEach(subcycle -> lying.fragments(subcycle).forEach(this::overhear));
        poll();

        assertThat(client.keys()).isEmpty();
    }

    /** Pages move, upstreams lag, answers come late, and pushes and fragments are lost, repeated and reordered. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void noCopyOutlivesThePositionAtWhichItWent(long seed) {
        Random random = new Random(seed);
        Map<Integer, Version> stored = new HashMap<>();
        Map<Integer, Version> lagging = new HashMap<>();
        List<Runnable> underWay = new ArrayList<>();
        List<Runnable> repeatable = new ArrayList<>(List.of(() -> {}));
        Stamp pushed = log.current();
        long held = 0;
        poll();
        for (int step = 0; step < 5_000; step++) {
            clock.advance(Duration.ofMillis(random.nextInt(200)));
            int id = random.nextInt(40);
            int dice = random.nextInt(1_000);
            if (dice < 400) {
                Place place = Arrays.asList(HERE, HERE, NEXT_DOOR, FAR, null).get(random.nextInt(5));
                Version old = lagging.get(id);
                boolean lags = old != null && clock.nanos() - old.goneNanos < ReportClient.TRUST.toNanos();
                Version version = lags ? old : stored.computeIfAbsent(id, unused -> render(id, place));
                Fetch fetch = client.beginFetch();
                underWay.add(() -> keep(fetch, version));
            } else if (dice < 500 && stored.containsKey(id)) {
                lagging.put(id, drop(stored.remove(id)));
            } else if (dice < 503) {
                Stamp end = dice == 500 ? newEpoch() : log.allGone();
                stored.values().forEach(version -> version.gone = end);
                stored.clear();
                lagging.clear();
            } else if (dice < 506) {
                clock.advance(SCHEDULE.span());
            } else if (dice < 560) {
                Poll poll = client.ask();
                AreaReport range = log.since(poll.since(), DISTRICT, PLAN.grid());
                underWay.add(() -> client.polled(poll, hear(range), Duration.ZERO));
            } else if (dice < 570) {
                widen();
            } else if (dice < 600) {
                AreaReport range = log.since(pushed, DISTRICT, PLAN.grid());
                List<Fragment> fragments = log.cycle(pushed, PLAN).fragments(random.nextInt(4));
                pushed = log.current();
                repeatable.add(() -> fragments.forEach(this::overhear));
                if (random.nextInt(4) > 0) {
                    client.pushed(hear(range));
                }
            } else if (dice < 620) {
                repeatable
                        .get(Math.max(0, repeatable.size() - 1 - random.nextInt(4)))
                        .run();
            }
            while (underWay.size() > 3) {
                underWay.remove(random.nextInt(underWay.size())).run();
            }
            Stamp position = client.position().orElseThrow();
            for (Version copy : client.keys()) {
                held++;
                assertThat(copy.stamp.epoch()).isEqualTo(position.epoch());
                assertThat(copy.gone != null && client.reached(copy.gone))
                        .as("stale at step %d", step)
                        .isFalse();
            }
        }
        assertThat(held / 5_000).as("copies held on average").isGreaterThan(4);
    }

    private Stamp newEpoch() {
        log.newEpoch();
        return log.current();
    }

    private Version render(int id, @Nullable Place place) {
        Eurl page = new Eurl(id * 0x9e3779b97f4a7c15L);
        return new Version(page, place, log.stored(page));
    }

    private Version held(int id, @Nullable Place place) {
        Version version = render(id, place);
        assertThat(keep(client.beginFetch(), version)).isNull();
        return version;
    }

    private Version drop(Version version) {
        version.gone = log.gone(version.page);
        version.goneNanos = clock.nanos();
        log.locate(version.gone, version.place);
        return version;
    }

    private @Nullable Reason keep(Fetch fetch, Version version) {
        Reason why = version.place == null ? null : reader.objection(fetch, version.page, version.place, version.stamp);
        why = why == null ? client.keep(fetch, version, version.page, version.stamp) : why;
        if (why == null && version.place != null) {
            reader.keep(version, version.page, version.place, version.stamp);
        }
        return why;
    }

    private AreaReport poll() {
        Poll poll = client.ask();
        AreaReport range = log.since(poll.since(), DISTRICT, PLAN.grid());
        client.polled(poll, hear(range), Duration.ZERO);
        return range;
    }

    private void widen() {
        Report window = ordinary.since(null);
        client.polled(client.ask(), window, Duration.ZERO);
        reader.widen(window);
    }

    private Report hear(AreaReport range) {
        reader.hear(range, client.position().orElse(null)).keySet().forEach(this::forget);
        return range.rest();
    }

    private void overhear(Fragment fragment) {
        reader.overhear(fragment, PLAN, client.position().orElseThrow()).forEach(this::forget);
    }

    private void forget(Version copy) {
        client.forget(copy);
        reader.forget(copy);
    }
}
