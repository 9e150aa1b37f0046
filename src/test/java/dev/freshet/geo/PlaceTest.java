package dev.freshet.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            51.5,-0.12                      | 51.5,-0.12
            051.500 , -0.120                | 51.5,-0.12
            -0.0,-0                         | 0,0
            -90,180                         | -90,180
            0.0000001,-0.00000001           | 0.0000001,0
            35.68123456789,139.767125000001 | 35.6812346,139.767125
            """)
    void hasOneText(String given, String canonical) {
        assertThat(Place.parse(given)).map(Place::toString).contains(canonical);
        assertThat(Place.parse(given)).isEqualTo(Place.parse(canonical));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ",",
                "1",
                "1,",
                ",1",
                "1,2,3",
                "1,2, 1,2",
                "1 2",
                "1;2",
                "NaN,0",
                "0,Infinity",
                "0x1p3,0",
                "1e1,0",
                "1d,0",
                "1f,0",
                "+1,0",
                "--1,0",
                ".5,0",
                "5.,0",
                "1_0,0",
                "١,٢",
                "1,2\n",
                "90.00000001,0",
                "-91,0",
                "0,180.1",
                "0,-181",
                "0,1000"
            })
    void malformedOrOffTheGlobeIsNoPlace(String text) {
        assertThat(Place.parse(text)).isEmpty();
    }

    @Test
    void cannotBeMadeOffTheGlobe() {
        assertThatThrownBy(() -> new Place(Double.NaN, 0)).hasMessageContaining("NaN,0");
        assertThatThrownBy(() -> new Place(0, 181)).hasMessageContaining("between -180 and 180");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0          | 0          | 0          | 0,0
            1          | 0          | 0          | 66.5132604,-90
            1          | 1          | 1          | -66.5132604,90
            30         | 1073741823 | 0          | 85.0511288,179.9999998
            0          | 1          | 0          |
            3          | 0          | 8          |
            31         | 0          | 0          |
            9999999999 | 0          | 0          |
            3          | -1         | 0          |
            3          | 1.5        | 0          |
            ''         | 0          | 0          |
            3          | 0          | 99999999999999999999 |
            """)
    void tileIsAtItsMiddle(String zoom, String x, String y, @Nullable String place) {
        assertThat(Place.ofTile(zoom, x, y).map(Place::toString)).isEqualTo(Optional.ofNullable(place));
    }

    @Property(seed = "1", tries = 500)
    void textNamesTheSamePoint(
            @ForAll @DoubleRange(min = -90, max = 90) @Scale(12) double latitude,
            @ForAll @DoubleRange(min = -180, max = 180) @Scale(12) double longitude) {
        Place place = new Place(latitude, longitude);
        assertThat(Place.parse(place.toString())).contains(place);
    }
}
