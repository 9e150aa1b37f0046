package dev.freshet.web;

import dev.freshet.cache.Tracker;
import dev.freshet.config.HttpProperties;
import dev.freshet.core.Ticker;
import java.time.Clock;
import java.util.List;

/** What all requests through one filter share. */
record Parts(
        Placement placement,
        HttpProperties http,
        Tracker tracker,
        Ticker ticker,
        Clock clock,
        Copies copies,
        SharedRenders renders,
        Buffers buffers,
        List<BodyTransform> transforms,
        PageLabels labels,
        Outcomes outcomes,
        Oversight oversight,
        Detour detour) {}
