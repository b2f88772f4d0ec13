/** What the console's views show, worked out by typed queries. Nothing here knows of HTTP. */
package io.infill.http.console.data;
