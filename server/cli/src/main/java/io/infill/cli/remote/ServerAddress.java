package io.infill.cli.remote;

import java.time.ZoneId;

/** Where a server is, who logs in and in which zone. The password is asked for on connecting. */
public record ServerAddress(String host, int port, String user, ZoneId zone) {}
