// The path dialect. Tokens come from io.infill.sql.syntax.Lexer: the first group below are its
// kinds, and each of the others is the keyword that it spells. Words that only choose among options
// (types, fill methods, functions) are not keywords; binding checks them.
parser grammar PathSqlParser;

tokens {
  WORD, QUOTED, PATH, ROOT_PATH, STRING, HEX, INTEGER, DECIMAL, DURATION, DATETIME, LIST, ROW_LIST,
  OPEN, CLOSE, OPEN_SQUARE, CLOSE_SQUARE, COMMA, SEMICOLON, STAR, PLUS, MINUS, EQ, NE, LT, LE, GT,
  GE, BANG, DOUBLE_AMPERSAND, DOUBLE_BAR, STRAY,

  ADD, ALIAS, ALIGN, ALIGNED, ALL, ALTER, ANALYZE, AND, AS, ASC, ATTRIBUTES, BETWEEN, BY, CHILD,
  CLUSTER, COMPACT, CONTAINS, COUNT, CREATE, DATABASE, DATABASES, DATANODES, DELETE, DESC, DETAILS,
  DEVICE, DEVICES, DROP, EVERY, EXISTS, EXPLAIN, FALSE, FILL, FLUSH, FROM, FULL, FUNCTIONS, GAPS,
  GROUP, IF, IN, INF, INFINITY, INSERT, INTERPOLATE, INTO, IS, LAST, LEVEL, LIKE, LIMIT, LOCAL,
  LONGER, MAXGAP, MERGE, NAN, NODES, NOT, NOW, NULL, OFFSET, ON, OR, ORDER, PATHS, RENAME, SELECT,
  SET, SHOW, SLIMIT, SNAPSHOT, SOFFSET, STORAGE, TAGS, THAN, TIME, TIMESERIES, TIMESTAMP, TO, TRUE,
  TTL, UNSET, UPSERT, VALUE, VALUES, VERBOSE, VERSION, WHERE, WITH
}

single : statement SEMICOLON* EOF ;

statement
  : (EXPLAIN ANALYZE VERBOSE?)? select                                          # query
  | EXPLAIN ANALYZE VERBOSE? SHOW gaps                                          # explainGaps
  | SHOW shown                                                                  # show
  | COUNT counted                                                               # count
  | INSERT INTO ROOT_PATH OPEN names CLOSE ALIGNED? VALUES ROW_LIST             # insert
  | DELETE FROM paths where?                                                    # delete
  | (DELETE | DROP) TIMESERIES paths                                            # dropSeries
  | (DELETE | DROP) database (IF EXISTS)? paths                                 # dropDatabase
  | (CREATE | SET) database TO? (IF NOT EXISTS)? ROOT_PATH (WITH pairs)?        # createDatabase
  | CREATE TIMESERIES ROOT_PATH definition                                      # createSeries
  | CREATE ALIGNED TIMESERIES ROOT_PATH
      OPEN name definition (COMMA name definition)* CLOSE                       # createAligned
  | ALTER TIMESERIES ROOT_PATH alteration                                       # alter
  | SET TTL TO paths (INF | constant)                                           # setTtl
  | UNSET TTL (TO | FROM) paths                                                 # unsetTtl
  | FLUSH paths? (TRUE | FALSE)? scope?                                         # flush
  | (FULL? MERGE | COMPACT) scope?                                              # compact
  | SNAPSHOT TO STRING                                                          # snapshot
  ;

// Queries

select : SELECT LAST? item (COMMA item)* FROM paths where? clause* ;

item : column (AS name)? ;

column
  : plainWord OPEN column (COMMA name)? CLOSE
  | series
  | INTEGER | DURATION | STRING | TIME | TIMESTAMP
  ;

clause
  : EVERY constant                                                              # every
  | GROUP BY TIME? OPEN range COMMA constant (COMMA constant)? CLOSE            # groupBy
  | FILL OPEN (method | typedMethod (COMMA typedMethod)*) CLOSE                 # fill
  | WITH INTERPOLATE OPEN constant WORD (COMMA gridOption)* CLOSE               # interpolate
  | ORDER BY sortKey (COMMA sortKey)*                                           # orderBy
  | (LIMIT | OFFSET | SLIMIT | SOFFSET) constant                                # cut
  | (ALIGN BY (DEVICE | TIME) | GROUP BY DEVICE)                                # alignBy
  ;

range
  : OPEN_SQUARE constant COMMA constant CLOSE
  | OPEN constant COMMA constant CLOSE_SQUARE
  ;

method : WORD (COMMA constant)* (COMMA MAXGAP gap=constant)? | constant ;

typedMethod : (WORD | ALL | TIMESTAMP) OPEN_SQUARE method CLOSE_SQUARE ;

gridOption : VALUE constant | WORD | TRUE | FALSE | STRING ;

sortKey : (TIME | TIMESTAMP | DEVICE | TIMESERIES) (ASC | DESC)? ;

gaps : GAPS paths LONGER THAN constant where? page ;

page : (LIMIT limit=constant (OFFSET offset=constant)? | OFFSET offset=constant (LIMIT limit=constant)?)? ;

// Conditions. Chains are loops, so that only brackets nest.

where : WHERE disjunction ;

disjunction : conjunction ((OR | DOUBLE_BAR) conjunction)* ;

conjunction : negation ((AND | DOUBLE_AMPERSAND) negation)* ;

negation : (NOT | BANG)* (OPEN disjunction CLOSE | operand test?) ;

test
  : (EQ | NE | LT | LE | GT | GE) operand
  | NOT? (BETWEEN constant AND constant | IN OPEN LIST CLOSE | LIKE STRING)
  | IS NOT? NULL
  ;

operand : TIME | TIMESTAMP | constant | series ;

// Schema

shown
  : gaps                                                                        # showGaps
  | TIMESERIES ROOT_PATH? filter? page                                          # showSeries
  | DEVICES ROOT_PATH? (WITH database)? filter? page                            # showDevices
  | (DATABASES | database) DETAILS? ROOT_PATH? page                             # showDatabases
  | CHILD (PATHS | NODES) ROOT_PATH? page                                       # showChildren
  | ALL? TTL (ON paths)?                                                        # showTtl
  | (VERSION | FUNCTIONS | DATANODES)                                           # showAbout
  ;

counted
  : TIMESERIES ROOT_PATH? filter? (GROUP BY LEVEL EQ constant)?                 # countSeries
  | DEVICES ROOT_PATH?                                                          # countDevices
  | (DATABASES | database) ROOT_PATH?                                           # countDatabases
  | NODES ROOT_PATH LEVEL EQ constant                                           # countNodes
  ;

filter : WHERE (TAGS OPEN key=name CLOSE | key=name) (EQ | CONTAINS) value=name ;

definition
  : (OPEN alias=name CLOSE)? WITH? (type=(WORD | TIMESTAMP) | pair) (COMMA? pair)* labels
  ;

labels : (TAGS OPEN tags=pairs CLOSE)? (ATTRIBUTES OPEN attributes=pairs CLOSE)? ;

alteration
  : RENAME name TO name                                                         # rename
  | SET pairs                                                                   # reset
  | DROP names                                                                  # remove
  | ADD (TAGS | ATTRIBUTES) (pairs | OPEN pairs CLOSE)                          # add
  | UPSERT (ALIAS EQ name)? labels                                              # upsert
  ;

pairs : pair (COMMA pair)* ;

pair : name EQ MINUS? name ;

database : DATABASE | STORAGE GROUP ;

scope : ON (LOCAL | CLUSTER) ;

// Names and constants

paths : ROOT_PATH (COMMA ROOT_PATH)* ;

series : plainWord | QUOTED | PATH | ROOT_PATH | STAR ;

names : name (COMMA name)* ;

name
  : plainWord | QUOTED | PATH | ROOT_PATH | STRING | INTEGER | DECIMAL | DURATION | DATETIME
  | FROM | NOT | NULL | TRUE | FALSE | NAN | INFINITY | TIME | TIMESTAMP
  ;

// Any word but the nine on the last line.
plainWord
  : ~( QUOTED | PATH | ROOT_PATH | STRING | HEX | INTEGER | DECIMAL | DURATION | DATETIME | LIST
     | ROW_LIST | OPEN | CLOSE | OPEN_SQUARE | CLOSE_SQUARE | COMMA | SEMICOLON | STAR | PLUS | MINUS
     | EQ | NE | LT | LE | GT | GE | BANG | DOUBLE_AMPERSAND | DOUBLE_BAR | STRAY
     | FROM | NOT | NULL | TRUE | FALSE | NAN | INFINITY | TIME | TIMESTAMP )
  ;

// This only finds where a constant ends. Literals reads it.
constant
  : ( (PLUS | MINUS)? (INTEGER | DECIMAL | DURATION | INFINITY)
    | STRING | HEX | DATETIME | TRUE | FALSE | NULL | NAN | NOW OPEN CLOSE
    ) ((PLUS | MINUS) DURATION)*
  ;
