package io.infill.http.serve;

/** The first bytes of an array. */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record Bytes(byte[] array, int length) {}
