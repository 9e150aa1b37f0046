package dev.freshet.demo.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;

@Entity
public class Review {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private long productId;
    private int rating;
    private String body = "";

    protected Review() {}

    Review(long productId, int rating, String body) {
        this.productId = productId;
        this.rating = rating;
        this.body = body;
    }

    public long getId() {
        return id;
    }

    public long getProductId() {
        return productId;
    }

    public int getRating() {
        return rating;
    }

    public String getStars() {
        return "★".repeat(rating) + "☆".repeat(5 - rating);
    }

    public String getBody() {
        return body;
    }
}
