package io.infill.sql.syntax;

import java.util.AbstractList;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;

/** A shape as the tokens that ANTLR reads. They have no text, so a parse cannot depend on any. */
final class ShapeTokens extends AbstractList<Token> {
  private final String shape;
  private int furthest;

  ShapeTokens(String shape) {
    this.shape = shape;
  }

  /** After a failed parse, this is the first token with which no rule could go on. */
  int furthest() {
    return furthest;
  }

  @Override
  public Token get(int index) {
    furthest = Math.max(furthest, index);
    return new CommonToken(index < shape.length() ? shape.charAt(index) : Token.EOF, "");
  }

  @Override
  public int size() {
    return shape.length() + 1;
  }
}
