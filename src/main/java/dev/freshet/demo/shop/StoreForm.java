package dev.freshet.demo.shop;

import java.util.Map;

/** A store's edit form. Its fields are text, so that a mistake can be shown again as it was typed. */
record StoreForm(String name, String hours, String latitude, String longitude) {
    StoreForm {
        name = Problems.tidy(name);
        hours = Problems.tidy(hours);
        latitude = Problems.tidy(latitude);
        longitude = Problems.tidy(longitude);
    }

    static StoreForm of(Store store) {
        return new StoreForm(
                store.getName(),
                store.getHours(),
                Point.text(store.at().latitude()),
                Point.text(store.at().longitude()));
    }

    Map<String, String> problems() {
        return new Problems()
                .text("name", name, 120)
                .text("hours", hours, 120)
                .unless(
                        Point.isDegrees(latitude, 90),
                        "latitude",
                        "Please give degrees from -90 to 90, such as 51.507.")
                .unless(
                        Point.isDegrees(longitude, 180),
                        "longitude",
                        "Please give degrees from -180 to 180, such as -0.128.")
                .byField();
    }

    void applyTo(Store store) {
        store.revise(name, hours, new Point(Double.parseDouble(latitude), Double.parseDouble(longitude)));
    }
}
