package dev.freshet.demo.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.DynamicUpdate;

@Entity
@DynamicUpdate
public class Store {
    @Id
    private long id;

    private String name = "";
    private String hours = "";
    private double latitude;
    private double longitude;

    protected Store() {}

    void revise(String name, String hours, Point at) {
        this.name = name;
        this.hours = hours;
        this.latitude = at.latitude();
        this.longitude = at.longitude();
    }

    public long getId() {
        return id;
    }

    public String getName() {
        return name;
    }

    public String getHours() {
        return hours;
    }

    Point at() {
        return new Point(latitude, longitude);
    }
}
