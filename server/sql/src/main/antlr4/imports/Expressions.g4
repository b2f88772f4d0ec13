// The expressions of both dialects. An expression is flat, so that only brackets and CASE nest and a
// long chain makes a small tree; ExpressionReader gives the operators their precedence.
//
// A dialect adds these rules: reference, functionName, type, special (operands of its own), over
// (what may follow a call) and members (what IN holds).
parser grammar Expressions;

tokens {
  WORD, QUOTED, STRING, HEX, INTEGER, DECIMAL, DURATION, DATETIME, LIST, ROW_LIST, OPEN, CLOSE,
  COMMA, SEMICOLON, STAR, PLUS, MINUS, SLASH, PERCENT, EQ, NE, LT, LE, GT, GE, BANG,
  DOUBLE_AMPERSAND, DOUBLE_BAR, DOUBLE_COLON, STRAY,

  AND, AS, BETWEEN, CASE, CAST, DISTINCT, ELSE, END, ESCAPE, FALSE, FOR, FROM, IGNORE, IN, INFINITY,
  IS, LIKE, NAN, NOT, NULL, NULLS, OR, REGEXP, THEN, TRUE, WHEN
}

expression
  : (NOT | BANG | PLUS | MINUS)* operand
    ( ( OR | AND | DOUBLE_BAR | DOUBLE_AMPERSAND | EQ | NE | LT | LE | GT | GE
      | PLUS | MINUS | STAR | SLASH | PERCENT
      | NOT? (BETWEEN | LIKE | REGEXP) | ESCAPE | IS NOT? DISTINCT FROM
      ) (NOT | BANG | PLUS | MINUS)* operand
    | NOT? IN (OPEN members CLOSE | call)
    | IS NOT? (NULL | TRUE | FALSE)
    | DOUBLE_COLON type
    )*
  ;

operand
  : (STRING | HEX | INTEGER | DECIMAL | DURATION | DATETIME | TRUE | FALSE | NULL | NAN | INFINITY)
  | special
  | cast
  | choice
  | call
  | reference
  | OPEN expression CLOSE
  ;

cast : CAST OPEN expression AS type CLOSE ;

choice : CASE expression?? (WHEN expression THEN expression)+ (ELSE expression)? END ;

call : functionName OPEN (STAR | DISTINCT?? argument (COMMA argument)*)? CLOSE over? ;

argument : expression (FROM expression)? (FOR expression)? (IGNORE NULLS)? ;
