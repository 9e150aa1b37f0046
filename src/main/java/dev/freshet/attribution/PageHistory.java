package dev.freshet.attribution;

import dev.freshet.capture.Observation;
import dev.freshet.footprint.Footprint;
import dev.freshet.index.PageIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The statements of one page's latest render, each with the render since which it has been in all of them, and the
 * last render that a commit may have overtaken. That is enough to intersect any run of renders up to now. Renders are
 * numbered from 1. Guarded by the lock of its {@link Histories}.
 */
final class PageHistory {
    /** With more reads than this that only earlier renders made, nothing is concluded. */
    static final int MAX_REMEMBERED = 200;

    /** A batch that would have to be compared with more statements than this is taken to share a key. */
    private static final int MAX_BATCHES_COMPARED = 500;

    /** One statement. */
    static final class Entry {
        final PageHistory history;
        final long whole;
        final Batch batch;
        final Following following = new Following();
        Candidate.Claim claim;
        List<Footprint> footprints = List.of();
        int since;

        /** When the render before {@code since} began. */
        long absentNanos;

        int touched;
        long touchedNanos;
        boolean counted;

        /** It counts because of an earlier render. */
        boolean remembered;

        Entry(PageHistory history, Fingerprint print, Candidate.Claim claim) {
            this.history = history;
            this.whole = print.whole();
            this.batch = print.batch();
            this.claim = claim;
        }
    }

    /**
     * What one more render has shown.
     *
     * @param render its number
     * @param sameSince the render since which the page has been the same
     * @param first the earliest render with which it could be compared; its own number if none
     * @param remembered reads of earlier renders that count although this one lacks them
     */
    record Step(
            PageHistory history,
            Request request,
            int render,
            int sameSince,
            int first,
            Map<Long, Entry> entries,
            List<Entry> remembered) {
        boolean wasInEveryRender(Candidate candidate) {
            Entry entry = entries.get(candidate.print.whole());
            return entry != null && entry.since == 1;
        }
    }

    /** A stored copy, and what it was given to depend on. */
    record Copy(int render, List<Read> reads) {
        record Read(long whole, Batch batch, Candidate.Claim claim, List<Footprint> footprints) {}
    }

    final long createdNanos;
    private final Workload workload;
    private final PageIndex<Entry> watched;
    private Map<Long, Entry> entries = Map.of();
    private Likeness.@Nullable Digest digest;
    private int renders;
    private int sameSince;
    private long startNanos;

    PageHistory(Workload workload, PageIndex<Entry> watched, long now) {
        this.workload = workload;
        this.watched = watched;
        this.createdNanos = now;
    }

    int size() {
        return entries.size();
    }

    long hashes() {
        return entries.values().stream().mapToLong(entry -> entry.batch.size()).sum();
    }

    boolean lastGave(Likeness.@Nullable Digest page) {
        return page != null && page.equals(digest);
    }

    /** Whether a commit touched the statement before this render began, and after the page came to be as it is. */
    boolean outlivedChangeOf(long whole, Flight flight) {
        Entry entry = entries.get(whole);
        return entry != null && entry.touched >= sameSince && entry.touchedNanos - flight.startNanos < 0;
    }

    void touch(Entry entry, long now) {
        entry.touched = renders;
        entry.touchedNanos = now;
        if (entry.claim.study() != null) {
            workload.changed(entry.claim.study());
        }
        watched.remove(entry);
    }

    void forget() {
        entries.values().forEach(watched::remove);
        entries = Map.of();
        digest = null;
    }

    Step add(Flight flight, Collection<Candidate> candidates, Likeness.@Nullable Digest page, Changes changes) {
        renders++;
        if (page == null || digest == null || page.timeless() != digest.timeless()) {
            sameSince = renders;
        }
        digest = page;
        Map<Long, Entry> present = new HashMap<>();
        Map<Long, List<Earlier>> earlier = entries.values().stream()
                .filter(entry -> entry.since != Integer.MAX_VALUE)
                .map(entry -> new Earlier(entry.batch, entry.since, entry.touched))
                .collect(Collectors.groupingBy(one -> one.batch().words));
        Map<Long, List<Earlier>> withKeys = earlier.values().stream()
                .flatMap(List::stream)
                .filter(one -> one.batch().hasKeys())
                .collect(Collectors.groupingBy(one -> one.batch().words));
        Map<Long, List<Batch>> steady = byWords(candidates.stream()
                .map(candidate -> entries.get(candidate.print.whole()))
                .filter(entry -> entry != null && entry.since == 1)
                .map(entry -> entry.batch));
        for (Candidate candidate : candidates) {
            Entry entry = enter(candidate, flight, changes);
            continueBatches(
                    entry,
                    (entry.batch.hasKeys() ? earlier : withKeys).getOrDefault(entry.batch.words, List.of()),
                    steady.getOrDefault(entry.batch.words, List.of()));
            present.put(entry.whole, entry);
        }
        List<Entry> remembered = remembered(present, flight.request);
        if (remembered.size() > MAX_REMEMBERED) {
            remembered = List.of();
            sameSince = renders;
        }
        int first = firstComparable(present.values());
        for (Entry entry : present.values()) {
            entry.counted = entry.since <= first || entry.remembered || !mayBeAnothers(entry, flight.request);
        }
        Map<Long, Entry> next = new HashMap<>(present);
        for (Entry entry : remembered) {
            entry.remembered = true;
            entry.since = Integer.MAX_VALUE;
            next.put(entry.whole, entry);
        }
        entries.values().stream()
                .filter(entry -> !next.containsKey(entry.whole))
                .forEach(watched::remove);
        entries = next;
        startNanos = flight.startNanos;
        return new Step(this, flight.request, renders, sameSince, first, present, remembered);
    }

    /**
     * The reads that a stored copy still needs, given a later step; empty if that step says nothing of the copy. Commits
     * need not be asked about: one that changed any of the copy's answers drops it.
     */
    Optional<List<Footprint>> stillNeeded(Copy copy, Step later) {
        if (later.sameSince() > copy.render() || later.render() <= copy.render()) {
            return Optional.empty();
        }
        Map<Long, List<Batch>> batches =
                byWords(later.entries().values().stream().map(entry -> entry.batch));
        Map<Long, List<Batch>> steady = byWords(copy.reads().stream()
                .filter(read -> later.entries().containsKey(read.whole()))
                .map(Copy.Read::batch));
        return Optional.of(copy.reads().stream()
                .filter(read -> later.entries().containsKey(read.whole())
                        || batches.getOrDefault(read.batch().words, List.of()).stream()
                                .anyMatch(other ->
                                        other.sharesKeyWith(read.batch(), steady.getOrDefault(other.words, List.of())))
                        || read.claim().mayBeRemembered(workload, later.request()))
                .flatMap(read -> read.footprints().stream())
                .distinct()
                .toList());
    }

    private static Map<Long, List<Batch>> byWords(Stream<Batch> batches) {
        return batches.collect(Collectors.groupingBy(batch -> batch.words));
    }

    private record Earlier(Batch batch, int since, int touched) {}

    /** A batch that has a key of one in the last render is taken for the same statement. */
    private static void continueBatches(Entry entry, List<Earlier> alike, List<Batch> steady) {
        if (alike.size() > MAX_BATCHES_COMPARED) {
            entry.since = 1;
            return;
        }
        for (Earlier one : alike) {
            if (entry.batch.sharesKeyWith(one.batch(), steady)) {
                entry.since = Math.min(entry.since, one.since());
                entry.touched = Math.max(entry.touched, one.touched());
            }
        }
    }

    private Entry enter(Candidate candidate, Flight flight, Changes changes) {
        Entry entry = entries.get(candidate.print.whole());
        if (entry == null) {
            entry = new Entry(this, candidate.print, candidate.claim);
            entry.since = Integer.MAX_VALUE;
        }
        if (entry.since == Integer.MAX_VALUE) {
            entry.since = renders;
            entry.absentNanos = startNanos;
        }
        // A claim that an earlier render made is not lost because this one had neighbours.
        entry.remembered = entry.touched == 0
                && entry.counted
                && (entry.remembered || !entry.claim.othersRun(workload, flight.request));
        if (!entry.remembered) {
            entry.claim = candidate.claim;
        }
        entry.footprints = candidate.footprints();
        watched.put(entry, entry.footprints);
        if (candidate.runs.stream().anyMatch(run -> mayHaveMissed(run, changes))) {
            touch(entry, flight.endNanos);
        }
        if (entry.since == 1) {
            entry.following.add(candidate, flight, workload);
        }
        return entry;
    }

    /** Of an answer that cannot be tracked, such as a replica's, it is never known that it stayed the same. */
    private static boolean mayHaveMissed(Run run, Changes changes) {
        Footprint footprint = run.footprint();
        return footprint == null
                || !(run.observation() instanceof Observation.Ran ran)
                || !ran.settled().getAsBoolean()
                || changes.mayHaveMissed(footprint, ran.snapshotNanos());
    }

    /** Once a commit has touched such a read, a site that remembers its answer would have run it again. */
    private List<Entry> remembered(Map<Long, Entry> present, Request request) {
        return entries.values().stream()
                .filter(entry -> !present.containsKey(entry.whole)
                        && entry.counted
                        && watched.pages().contains(entry)
                        && entry.footprints.stream().noneMatch(Footprint::readsClock)
                        && entry.claim.mayBeRemembered(workload, request))
                .toList();
    }

    /** The earliest render such that nothing has touched, since it, a statement that all from then on share. */
    private int firstComparable(Collection<Entry> present) {
        List<Entry> oldestFirst = new ArrayList<>(present);
        oldestFirst.sort(Comparator.comparingInt(entry -> entry.since));
        int first = sameSince;
        for (Entry entry : oldestFirst) {
            if (entry.since <= first && entry.touched >= first) {
                first = Math.min(renders, entry.touched + 1);
            }
        }
        return first;
    }

    private boolean mayBeAnothers(Entry entry, Request request) {
        Workload.Study study = entry.claim.study();
        return entry.claim.othersRun(workload, request)
                && (study == null || workload.wasKnownAt(study, entry.absentNanos));
    }
}
