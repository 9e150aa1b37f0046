package dev.freshet.demo.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Town {
    @Id
    private String name = "";

    private double latitude;
    private double longitude;

    protected Town() {}

    public String getName() {
        return name;
    }

    public String getPath() {
        return new Point(latitude, longitude).path();
    }
}
