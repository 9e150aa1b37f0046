package dev.freshet.config;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The service worker, which keeps shared pages in visitors' browsers.
 *
 * @param inject Whether the script tag that installs the worker is added to HTML pages.
 * @param enabled The kill switch: when false, installed workers delete their copies and remove themselves.
 * @param offline Whether a copy, marked as such, is shown when the network fails. It may be of any age.
 * @param listen Whether a connection is held while a page is visible, so that it learns when it goes stale.
 * @param prefetch Whether often-read pages are fetched again after a change, as battery and Save-Data allow.
 * @param maxPages The most pages that a browser keeps, up to 3,000.
 * @param area The area whose reports a worker hears, as SOUTH,WEST,NORTH,EAST in degrees, unless a page names another.
 */
@ConfigurationProperties("freshet.phone")
public record PhoneProperties(
        @DefaultValue("false") boolean inject,
        @DefaultValue("true") boolean enabled,
        @DefaultValue("false") boolean offline,
        @DefaultValue("true") boolean listen,
        @DefaultValue("true") boolean prefetch,
        @DefaultValue("200") int maxPages,
        @Nullable String area) {}
