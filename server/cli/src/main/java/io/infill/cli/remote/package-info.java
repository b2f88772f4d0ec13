/** The commands that run a server and keep its users, and the client that talks to one. */
@NullMarked
package io.infill.cli.remote;

import org.jspecify.annotations.NullMarked;
