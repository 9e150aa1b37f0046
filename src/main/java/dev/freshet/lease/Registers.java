package dev.freshet.lease;

import dev.freshet.core.Ticker;
import dev.freshet.report.Report;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The stateful server: a cached-item register for each edge under a lease, from which the counters follow. */
public final class Registers implements Counters {
    private static final class Item {
        int count;

        /** The page has not gone after this counter. What came before it was first counted is unknown. */
        long steadySince;

        Item(long steadySince) {
            this.steadySince = steadySince;
        }
    }

    private static final class Register {
        final long token;
        final Set<Eurl> pages = new HashSet<>();
        long number;
        long renewedNanos;

        @Nullable
        Stamp position;

        /** Whether a page was left out for want of room, so that a list of invalid pages would not be whole. */
        boolean partial;

        Register(long token) {
            this.token = token;
        }
    }

    private final Duration lease;
    private final int maxEdges;
    private final int maxEntries;
    private final Ticker ticker;
    private final LongSupplier tokens;
    private final Map<String, Register> registers = new TreeMap<>();
    private final Map<Eurl, Item> items = new HashMap<>();
    private int entries;
    private long renewals;
    private Stamp position = new Stamp(0, 0);

    /** Any page may have gone up to this counter. */
    private long floor;

    /** No lease was last renewed before this, so most calls need not look for one that has run out. */
    private long oldestRenewalNanos;

    /**
     * Starts empty.
     *
     * @param maxEntries the most pages in all registers together
     * @param tokens gives a number that none had before, such as a random one
     */
    public Registers(Duration lease, int maxEdges, int maxEntries, Ticker ticker, LongSupplier tokens) {
        this.lease = lease;
        this.maxEdges = maxEdges;
        this.maxEntries = maxEntries;
        this.ticker = ticker;
        this.tokens = tokens;
        this.oldestRenewalNanos = ticker.nanos();
    }

    @Override
    public Optional<Receipt> renew(Renewal renewal, @Nullable Stamp edgePosition) {
        expire();
        Register register = registers.get(renewal.name());
        if (register == null || register.token != renewal.token()) {
            remove(renewal.name());
            if (registers.size() >= maxEdges) {
                return Optional.empty();
            }
            register = new Register(tokens.getAsLong());
            registers.put(renewal.name(), register);
        } else if (renewal.number() <= register.number) {
            return Optional.empty();
        }
        register.number = renewal.number();
        register.renewedNanos = ticker.nanos();
        register.position = edgePosition;
        for (Renewal.Claim claim : renewal.discarded()) {
            if (register.pages.remove(claim.page())) {
                uncount(claim.page());
            }
        }
        for (Renewal.Claim claim : renewal.requested()) {
            add(register, claim.page());
        }
        return Optional.of(new Receipt(register.token, ++renewals));
    }

    @Override
    public void release(String name, long token) {
        Register register = registers.get(name);
        if (register != null && register.token == token) {
            remove(name);
        }
    }

    @Override
    public Set<Eurl> apply(Report report) {
        expire();
        if (report.epoch() != position.epoch()) {
            items.values().forEach(item -> item.steadySince = 0);
            position = new Stamp(report.epoch(), 0);
            floor = 0;
        }
        long known = position.counter();
        if (report.from() > known) {
            floor = report.from();
        }
        Set<Eurl> changed = new LinkedHashSet<>();
        for (Segment segment : report.after(known).segments()) {
            if (segment.dropBefore() > known) {
                floor = Math.max(floor, segment.dropBefore());
            }
            for (Segment.Entry entry : segment.entries()) {
                Item item = items.get(new Eurl(entry.key()));
                if (item != null && entry.counter() > known) {
                    item.steadySince = Math.max(item.steadySince, entry.counter());
                    changed.add(new Eurl(entry.key()));
                }
            }
        }
        position = new Stamp(report.epoch(), Math.max(known, report.to()));
        return changed;
    }

    @Override
    public int count(Eurl page) {
        Item item = items.get(page);
        return item == null ? 0 : item.count;
    }

    @Override
    public Optional<Validity> validity(String name, Stamp edgePosition) {
        expire();
        Register register = registers.get(name);
        if (register == null || edgePosition.epoch() != position.epoch() || edgePosition.counter() < floor) {
            return Optional.empty();
        }
        Set<Eurl> valid = new HashSet<>();
        Set<Eurl> invalid = new HashSet<>();
        for (Eurl page : register.pages) {
            boolean steady = Objects.requireNonNull(items.get(page)).steadySince <= edgePosition.counter();
            (steady ? valid : invalid).add(page);
        }
        boolean listsValid = register.partial || valid.size() < invalid.size();
        return Optional.of(new Validity(position, listsValid, listsValid ? valid : invalid));
    }

    @Override
    public List<Lessee> lessees() {
        expire();
        List<Lessee> all = new ArrayList<>();
        registers.forEach((name, register) -> {
            Duration silence = silence(register);
            all.add(new Lessee(name, register.position, silence, lease.minus(silence), register.pages.size()));
        });
        return all;
    }

    private void add(Register register, Eurl page) {
        if (register.pages.contains(page)) {
            return;
        }
        if (entries >= maxEntries || register.pages.size() >= Holdings.MAX_PAGES) {
            register.partial = true;
        } else {
            register.pages.add(page);
            items.computeIfAbsent(page, first -> new Item(position.counter())).count++;
            entries++;
        }
    }

    private void expire() {
        long now = ticker.nanos();
        if (Duration.ofNanos(now - oldestRenewalNanos).compareTo(lease) < 0) {
            return;
        }
        oldestRenewalNanos = now;
        for (String name : List.copyOf(registers.keySet())) {
            Register register = Objects.requireNonNull(registers.get(name));
            if (silence(register).compareTo(lease) >= 0) {
                remove(name);
            } else if (register.renewedNanos - oldestRenewalNanos < 0) {
                oldestRenewalNanos = register.renewedNanos;
            }
        }
    }

    private Duration silence(Register register) {
        return Duration.ofNanos(ticker.nanos() - register.renewedNanos);
    }

    private void remove(String name) {
        Register register = registers.remove(name);
        if (register != null) {
            register.pages.forEach(this::uncount);
        }
    }

    private void uncount(Eurl page) {
        entries--;
        items.computeIfPresent(page, (same, item) -> --item.count == 0 ? null : item);
    }
}
