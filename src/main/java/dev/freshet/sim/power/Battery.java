package dev.freshet.sim.power;

import dev.freshet.sim.Values;

/** What a client's radio has spent. A packet costs a fixed amount and so much a byte, and dozing costs nothing. */
final class Battery {
    private static final double JOULES_PER_MICROJOULE = 1e-6;

    private final double sendByte;
    private final double sendPacket;
    private final double receiveByte;
    private final double receivePacket;
    private double capacity = Double.POSITIVE_INFINITY;
    private double spent;

    /** Starts on the mains. */
    Battery(Values values) {
        sendByte = values.get(Setup.SEND_BYTE);
        sendPacket = values.get(Setup.SEND_PACKET);
        receiveByte = values.get(Setup.RECEIVE_BYTE);
        receivePacket = values.get(Setup.RECEIVE_PACKET);
    }

    /** Counts from zero again, with so many joules to spend. */
    void refill(double joules) {
        capacity = joules;
        spent = 0;
    }

    void send(int bytes) {
        spent += (sendPacket + sendByte * bytes) * JOULES_PER_MICROJOULE;
    }

    void receive(int bytes) {
        spent += (receivePacket + receiveByte * bytes) * JOULES_PER_MICROJOULE;
    }

    double spentJoules() {
        return spent;
    }

    boolean isFlat() {
        return spent >= capacity;
    }

    /** The share that is left, to a whole percent, as a real gauge gives it. */
    double gauge() {
        return Math.max(0, Math.rint(100 * (1 - spent / capacity))) / 100;
    }
}
