package io.infill.service.users;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A salted, slow hash of a password, spelled {@code pbkdf2-sha512$rounds$salt$hash}. */
public record PasswordHash(int rounds, String salt, String hash) {
  private static final int ROUNDS = 210_000;
  private static final Pattern SPELLING =
      Pattern.compile("pbkdf2-sha512\\$([1-9]\\d{0,7})\\$([\\w-]{22})\\$([\\w-]{43})");

  /** Matches no password, but takes as long to say so as any other. */
  static final PasswordHash NONE = new PasswordHash(ROUNDS, "A".repeat(22), "");

  /** Hashes a password with a new salt. */
  public static PasswordHash of(char[] password) {
    byte[] random = new byte[16];
    new SecureRandom().nextBytes(random);
    String salt = encode(random);
    return new PasswordHash(ROUNDS, salt, encode(derive(password, salt, ROUNDS)));
  }

  static PasswordHash parse(String text) {
    Matcher parts = SPELLING.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("not a password hash");
    }
    return new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3));
  }

  boolean matches(char[] password) {
    return MessageDigest.isEqual(derive(password, salt, rounds), decode(hash));
  }

  String spelling() {
    return "pbkdf2-sha512$" + rounds + '$' + salt + '$' + hash;
  }

  private static byte[] derive(char[] password, String salt, int rounds) {
    PBEKeySpec spec = new PBEKeySpec(password, decode(salt), rounds, 256);
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512").generateSecret(spec).getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no PBKDF2", e);
    } finally {
      spec.clearPassword();
    }
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static byte[] decode(String text) {
    return Base64.getUrlDecoder().decode(text);
  }
}
