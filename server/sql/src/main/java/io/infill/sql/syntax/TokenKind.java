package io.infill.sql.syntax;

/** What the lexer tells apart. A grammar declares the kinds that it uses under these names. */
public enum TokenKind {
  /** A plain word; in a grammar, one that is not among its keywords. */
  WORD("a name"),
  /** One name in back-quotes. */
  QUOTED("a name"),
  /** Levels joined by dots, or a name with a star in it. */
  PATH("a name"),
  /** The word root, alone or with more levels. */
  ROOT_PATH("a path that starts with root"),
  /** Text in single or double quotes. */
  STRING("a quoted text"),
  /** Bytes, as in X'cafe'. */
  HEX("a constant"),
  INTEGER("an integer"),
  DECIMAL("a number"),
  DURATION("a duration such as 5m"),
  DATETIME("a time"),
  /** All between the brackets after IN, which {@link Literals} reads. */
  LIST("a list of constants"),
  /** All that follows the VALUES of an INSERT, which {@link Literals} reads. */
  ROW_LIST("'('"),
  /** A whole query on paths inside a statement on tables. */
  PATH_QUERY("a query on paths"),
  OPEN("'('"),
  CLOSE("')'"),
  OPEN_SQUARE("'['"),
  CLOSE_SQUARE("']'"),
  COMMA("','"),
  /** Only a grammar of tables has it; in one of paths, dots lie inside a PATH. */
  DOT("'.'"),
  SEMICOLON("';'"),
  STAR("'*'"),
  PLUS("'+'"),
  MINUS("'-'"),
  SLASH("'/'"),
  PERCENT("'%'"),
  EQ("'='"),
  NE("'!='"),
  LT("'<'"),
  LE("'<='"),
  GT("'>'"),
  GE("'>='"),
  BANG("'!'"),
  DOUBLE_AMPERSAND("'&&'"),
  DOUBLE_BAR("'||'"),
  DOUBLE_COLON("'::'"),
  /** A character that starts no token. */
  STRAY("another character"),
  END_OF_TEXT("the end of the statement");

  private final String description;

  TokenKind(String description) {
    this.description = description;
  }

  /** Returns the words for this kind in "expected ...". */
  public String description() {
    return description;
  }
}
