package dev.freshet.demo.shop;

import java.util.Map;

/** The review form, as typed. */
record ReviewForm(String rating, String body) {
    static final ReviewForm BLANK = new ReviewForm("5", "");

    ReviewForm {
        rating = Problems.tidy(rating);
        body = Problems.tidy(body);
    }

    Map<String, String> problems() {
        return new Problems()
                .shape("rating", rating, "[1-5]", "Please choose a rating from 1 to 5.")
                .text("body", body, 2000)
                .byField();
    }

    Review about(Product product) {
        return new Review(product.getId(), Integer.parseInt(rating), body);
    }
}
