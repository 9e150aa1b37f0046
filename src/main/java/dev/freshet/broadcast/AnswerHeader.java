package dev.freshet.broadcast;

/** A bean of this type rides on every answer to a poll, which spares clients a request to learn it. */
public record AnswerHeader(String name, String value) {}
