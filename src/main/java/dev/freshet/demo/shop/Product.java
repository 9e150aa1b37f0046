package dev.freshet.demo.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import org.hibernate.annotations.DynamicUpdate;

@Entity
@DynamicUpdate
public class Product {
    @Id
    private long id;

    private long categoryId;
    private String name = "";
    private String description = "";
    private BigDecimal price = BigDecimal.ZERO;
    private int stock;
    private boolean featured;
    private String packaging = "";
    private int hue;

    protected Product() {}

    void revise(String name, String description, BigDecimal price, int stock) {
        this.name = name;
        this.description = description;
        this.price = price;
        this.stock = stock;
    }

    public long getId() {
        return id;
    }

    public long getCategoryId() {
        return categoryId;
    }

    public String getName() {
        return name;
    }

    public String getDescription() {
        return description;
    }

    public BigDecimal getPrice() {
        return price;
    }

    public int getStock() {
        return stock;
    }

    public boolean isFeatured() {
        return featured;
    }

    public String getPackaging() {
        return packaging;
    }

    public int getHue() {
        return hue;
    }
}
