package dev.freshet.demo.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Category {
    @Id
    private long id;

    private String slug = "";
    private String name = "";
    private String blurb = "";
    private int hue;

    protected Category() {}

    public long getId() {
        return id;
    }

    public String getSlug() {
        return slug;
    }

    public String getName() {
        return name;
    }

    public String getBlurb() {
        return blurb;
    }

    public int getHue() {
        return hue;
    }
}
