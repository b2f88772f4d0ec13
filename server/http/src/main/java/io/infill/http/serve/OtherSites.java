package io.infill.http.serve;

import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;

/**
 * Refuses what a page of another site sends through a visitor's browser, which can reach loopback
 * and may remember a password. Such a site can also point its own name at this server, so without
 * TLS a name proves nothing unless it is localhost or an address.
 */
final class OtherSites {
  private static final Pattern NOT_BY_DNS =
      Pattern.compile("(?i)localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  private OtherSites() {}

  static void refuse(Request request, boolean isLoopback, Protocol protocol) {
    HttpFields headers = request.getHeaders();
    boolean isOwnName =
        request.isSecure() || NOT_BY_DNS.matcher(Request.getServerName(request)).matches();
    if (isLoopback && !isOwnName) {
      throw forbidden("On loopback the Host header must be localhost or an address");
    }
    String origin = headers.get(HttpHeader.ORIGIN);
    String own = (request.isSecure() ? "https://" : "http://") + headers.get(HttpHeader.HOST);
    String site = headers.get("Sec-Fetch-Site");
    boolean isOwnOrigin = origin == null || origin.equalsIgnoreCase(own);
    boolean isOwnSite = site == null || site.equals("none") || site.equals("same-origin");
    // Where the browser adds no login by itself, any name will do, and so will a link to the page.
    boolean isAllowed =
        !protocol.takesOnlyTokens()
            ? isOwnOrigin && isOwnSite && (origin == null || isOwnName)
            : (site == null ? isOwnOrigin : isOwnSite) || isLink(request);
    if (!isAllowed) {
      throw forbidden("A request from a page of another site (Origin) is refused");
    }
  }

  private static boolean isLink(Request request) {
    return request.getMethod().equals("GET")
        && "document".equals(request.getHeaders().get("Sec-Fetch-Dest"));
  }

  private static Refusal forbidden(String message) {
    return new Refusal(HttpStatus.FORBIDDEN_403, message);
  }
}
