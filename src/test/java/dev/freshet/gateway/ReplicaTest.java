package dev.freshet.gateway;

import dev.freshet.capture.session.CaptureReason;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    @AutoClose
    private final TestDatabase db = new TestDatabase();

    @AutoClose
    private final Scenario freshet =
            new Scenario(db, Map.of("freshet.replicas[0].database", db.url(), "freshet.replicas[0].tap-port", 0));

    @Test
    void aPageThatAlsoReadFromAReplicaIsNotCached() {
        String replica = "jdbc:postgresql://127.0.0.1:"
                + freshet.bean(ReplicaTaps.class).ports().get(0) + "/" + db.name();
        freshet.site.page("/mixed", visit -> {
            try (Connection connection = DriverManager.getConnection(replica, db.properties());
                    var statement = connection.createStatement()) {
                statement.execute("select name from category");
            }
            return visit.sql("select price from product where id = 1");
        });

        freshet.client.get("/mixed").shows("price: 10").isNotCached(CaptureReason.STANDBY_READ);
        freshet.client.get("/product/1").isStored();
    }
}
