package dev.freshet.sim.counters;

import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.lease.Holdings;
import dev.freshet.lease.Receipt;
import dev.freshet.lease.Registers;
import dev.freshet.lease.Renewal;
import dev.freshet.lease.Validity;
import dev.freshet.report.Report;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Reports;
import dev.freshet.sim.cell.Downlink;
import dev.freshet.sim.cell.Server;
import dev.freshet.upstream.Messages;
import dev.freshet.upstream.Registrar;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** A reader whose copies are kept by Freshet's client, and whose entries are registered with the server. */
final class RegisteredReader extends Reader {
    /** The server's parts that a client talks to. */
    record Upstream(Server server, Registers registers, Registrar registrar, Duration lease) {}

    private final Upstream upstream;
    private final boolean polls;
    private final ReportClient<Integer> client;
    private final Holdings holdings;
    private long renewedNanos;
    private boolean polling;
    private boolean awaitsPush;

    /** If it {@code polls}, each query asks for a delta, and does not wait for a broadcast. */
    RegisteredReader(Cell cell, String name, Upstream upstream, boolean polls) {
        super(cell);
        this.upstream = upstream;
        this.polls = polls;
        this.client = new ReportClient<>(cell.loop, ReportClient.TRUST, (page, reason) -> shelf.invalidate(page));
        this.holdings = new Holdings(name, Renewal.MAX_CLAIMS);
        client.pushed(upstream.server().delta(null).report());
    }

    @Override
    void fill() {
        super.fill();
        renew();
    }

    @Override
    void use(int page) {
        shelf.use(page).ifPresent(replaced -> {
            client.forget(replaced);
            holdings.discard(PageNames.eurl(replaced));
        });
    }

    @Override
    void preload(int page) {
        holdings.add(PageNames.eurl(page));
        keep(upstream.server().read(page));
    }

    @Override
    void asked(boolean afterAbsence) {
        if (polls && afterAbsence) {
            reconnect();
        } else if (polls) {
            poll();
        }
    }

    @Override
    void request(int page) {
        if (!shelf.has(page)) {
            holdings.add(PageNames.eurl(page));
        }
        cell.uplink();
        renew();
        cell.downlink.send(Downlink.Lane.ORDINARY, () -> {
            Server.Copy copy = upstream.server().read(page);
            return new Downlink.Packet(cell.pageBytes, () -> {
                use(page);
                keep(copy);
                answer(copy.version(), false);
            });
        });
    }

    /**
     * A client wakes for each IR, and for a UIR if a query waits. After a gap, a UIR must leave it to the IR. A query
     * for an invalid entry that the IR announces waits for that push.
     */
    void hear(Server.Coded coded, List<Integer> announced) {
        Report report = coded.report();
        boolean isIr = report.kind() == Report.Kind.IR;
        boolean awaited = !polling && !awaitsPush && awaits(coded.issuedNanos());
        if (!hears(coded.issuedNanos()) || !(isIr || awaited)) {
            return;
        }
        boolean current = client.reached(report.stamp()) || client.pushed(report) == ReportClient.Outcome.APPLIED;
        if (awaited && current && announced.contains(wanted()) && shelf.hasInvalid(wanted())) {
            awaitsPush = true;
        } else if (awaited && current) {
            lookUp();
        } else if (awaited && isIr) {
            reconnect();
        }
        if (cell.loop.nanos() - renewedNanos > upstream.lease().toNanos() / 2) {
            cell.uplink();
            renew();
        }
    }

    /** A pushed page is taken for an invalid entry, by a client that heard it announced. */
    void offer(Server.Copy copy, long announcedNanos) {
        if (hears(announcedNanos) && shelf.hasInvalid(copy.page())) {
            keep(copy);
            if (awaitsPush && copy.page() == wanted()) {
                awaitsPush = false;
                lookUp();
            }
        }
    }

    private void keep(Server.Copy copy) {
        if (client.keep(client.beginFetch(), copy.page(), PageNames.eurl(copy.page()), copy.stamp()) == null) {
            shelf.fill(copy.page(), copy.version(), copy.stamp().counter());
        }
    }

    private void renew() {
        Renewal renewal = holdings.next();
        accept(
                renewal,
                upstream.registers()
                        .renew(renewal, client.position().orElseThrow())
                        .orElseThrow());
    }

    private void accept(Renewal renewal, Receipt receipt) {
        holdings.accepted(renewal, receipt);
        renewedNanos = cell.loop.nanos();
    }

    private void poll() {
        ask(Downlink.Lane.REPORTS, poll -> {
            Server.Coded delta = upstream.server().delta(poll.since());
            return new Downlink.Packet(delta.bytes(), () -> answered(poll, delta.report()));
        });
    }

    /** A registered poll, whose answer says which copies outlasted an absence longer than the window. */
    private void reconnect() {
        ask(polls ? Downlink.Lane.REPORTS : Downlink.Lane.ORDINARY, poll -> {
            Renewal renewal = holdings.next();
            Messages.Answer answer = upstream.registrar()
                    .poll(new Messages.Question(poll.nonce(), poll.since(), renewal))
                    .orElseThrow();
            return new Downlink.Packet(Messages.write(answer).length, () -> {
                accept(renewal, Objects.requireNonNull(answer.receipt()));
                Validity validity = answer.validity();
                if (validity != null) {
                    client.revalidated(validity.asOf(), page -> {
                        Eurl name = PageNames.eurl(page);
                        return holdings.isRegistered(name) && validity.vouchesFor(name);
                    });
                }
                answered(poll, Reports.decode(Base64.getDecoder().decode(answer.report())));
            });
        });
    }

    private void ask(Downlink.Lane lane, Function<Poll, Downlink.Packet> answer) {
        polling = true;
        cell.uplink();
        cell.downlink.send(lane, () -> answer.apply(client.ask()));
    }

    private void answered(Poll poll, Report report) {
        polling = false;
        client.polled(poll, report, Duration.ZERO);
        lookUp();
    }
}
