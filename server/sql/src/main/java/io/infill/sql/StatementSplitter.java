package io.infill.sql;

import io.infill.sql.syntax.Lexer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Cuts a script into statements at the semicolons outside quotes and comments. Text may arrive in
 * pieces of any size. For one thread.
 *
 * <p>Of a statement longer than {@link SqlExecutor#MAX_STATEMENT_LENGTH} only enough is kept for
 * {@link SqlSession#execute} to refuse it.
 */
public final class StatementSplitter {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private enum State {
    CODE,
    AFTER_DASH,
    AFTER_SLASH,
    QUOTED,
    LINE_COMMENT,
    BLOCK_COMMENT,
    AFTER_STAR
  }

  private StringBuilder text = new StringBuilder();
  private State state = State.CODE;
  private char quote;
  private boolean hasCode;
  private int line = 1;
  private int column = 1;
  private int startLine;
  private int startColumn;

  /** Starts at line 1, column 1. */
  public StatementSplitter() {}

  /** Takes more text, with its line ends, and returns the statements that it completes. */
  public List<ScriptStatement> feed(CharSequence piece) {
    List<ScriptStatement> complete = new ArrayList<>();
    for (int i = 0; i < piece.length(); i++) {
      char c = piece.charAt(i);
      settleOpener(c);
      if (state == State.CODE && c == ';') {
        take().ifPresent(complete::add);
      } else {
        keep(c);
        advance(c);
      }
      if (c == '\n') {
        line++;
        column = 1;
      } else if (!Character.isLowSurrogate(c) && c != BYTE_ORDER_MARK) {
        column++;
      }
    }
    return complete;
  }

  /** Ends the script, and returns its last statement if that has no semicolon. */
  public Optional<ScriptStatement> finish() {
    hasCode = !isIdle();
    state = State.CODE;
    return take();
  }

  /** Returns whether no statement and no block comment is under way. */
  public boolean isIdle() {
    return !hasCode && (state == State.CODE || state == State.LINE_COMMENT);
  }

  /** A dash or slash is code after all, unless this character makes a comment of it. */
  private void settleOpener(char c) {
    if ((state == State.AFTER_DASH && c != '-') || (state == State.AFTER_SLASH && c != '*')) {
      state = State.CODE;
      hasCode = true;
    }
  }

  private void keep(char c) {
    if (isIdle()) {
      text.setLength(0);
      startLine = line;
      startColumn = column;
    }
    if (text.length() <= SqlExecutor.MAX_STATEMENT_LENGTH) {
      text.append(c);
    }
  }

  private void advance(char c) {
    state =
        switch (state) {
          case CODE -> afterCode(c);
          case AFTER_DASH -> State.LINE_COMMENT;
          case AFTER_SLASH -> State.BLOCK_COMMENT;
          case QUOTED -> c == quote ? State.CODE : State.QUOTED;
          case LINE_COMMENT -> c == '\n' ? State.CODE : State.LINE_COMMENT;
          case BLOCK_COMMENT -> c == '*' ? State.AFTER_STAR : State.BLOCK_COMMENT;
          case AFTER_STAR -> c == '/' ? State.CODE : c == '*' ? state : State.BLOCK_COMMENT;
        };
  }

  private State afterCode(char c) {
    if (c == '-' || c == '/') {
      return c == '-' ? State.AFTER_DASH : State.AFTER_SLASH;
    }
    hasCode |= !Lexer.isSpace(c);
    quote = c;
    return c == '\'' || c == '"' || c == '`' ? State.QUOTED : State.CODE;
  }

  private Optional<ScriptStatement> take() {
    if (!hasCode) {
      return Optional.empty();
    }
    String statement = text.toString();
    text = new StringBuilder();
    hasCode = false;
    // A cut statement must stay too long, or what is left of it might run.
    boolean cut = statement.length() > SqlExecutor.MAX_STATEMENT_LENGTH;
    return Optional.of(
        new ScriptStatement(cut ? statement : statement.stripTrailing(), startLine, startColumn));
  }
}
