package dev.freshet.demo.shop;

import java.math.BigDecimal;
import java.util.Map;

/** The edit form. Its fields are text, so that a mistake can be shown again as it was typed. */
record ProductForm(String name, String description, String price, String stock) {
    ProductForm {
        name = Problems.tidy(name);
        description = Problems.tidy(description);
        price = Problems.tidy(price);
        stock = Problems.tidy(stock);
    }

    static ProductForm of(Product product) {
        return new ProductForm(
                product.getName(),
                product.getDescription(),
                product.getPrice().toPlainString(),
                String.valueOf(product.getStock()));
    }

    Map<String, String> problems() {
        return new Problems()
                .text("name", name, 120)
                .text("description", description, 2000)
                .shape(
                        "price",
                        price,
                        "\\d{1,6}([.,]\\d{1,2})?",
                        "Please give a price from 0 to 999999.99, such as 12.50.")
                .shape("stock", stock, "\\d{1,6}", "Please give a whole number from 0 to 999999.")
                .byField();
    }

    void applyTo(Product product) {
        product.revise(name, description, new BigDecimal(price.replace(',', '.')), Integer.parseInt(stock));
    }
}
