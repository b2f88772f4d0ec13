// The path dialect. Tokens come from io.infill.sql.syntax.Lexer: the first group below are its
// kinds, and each of the others is the keyword that it spells. Words that only choose among options
// (types, fill methods, functions) are not keywords; binding checks them.
parser grammar PathSqlParser;

import Expressions;

tokens {
  PATH, ROOT_PATH, OPEN_SQUARE, CLOSE_SQUARE,

  ADD, ALIAS, ALIGN, ALIGNED, ALL, ALTER, ANALYZE, ASC, ATTRIBUTES, BY, CHILD, CLUSTER, COMPACT,
  CONDITION, CONTAINS, COUNT, CREATE, DATABASE, DATABASES, DATANODES, DELETE, DESC, DETAILS, DEVICE,
  DEVICES, DROP, EVERY, EXISTS, EXPLAIN, FILL, FLUSH, FULL, FUNCTIONS, GAPS, GROUP, HAVING, IF, INF,
  INSERT, INTERPOLATE, INTO, LAST, LEVEL, LIMIT, LOCAL, LONGER, MAXGAP, MERGE, NODES, NOW, OFFSET,
  ON, ORDER, PATHS, RENAME, SELECT, SESSION, SET, SHOW, SLIMIT, SNAPSHOT, SOFFSET, STORAGE, TAGS,
  THAN, TIME, TIMESERIES, TIMESTAMP, TO, TTL, UNSET, UPSERT, VALUE, VALUES, VARIATION, VERBOSE,
  VERSION, WHERE, WITH,

  AT, BAD, MARK, MARKS, OFF, REASON, SILENT, STEPS, UNMARK
}

single : statement SEMICOLON* EOF ;

statement
  : (EXPLAIN (ANALYZE VERBOSE?)?)? select                                       # query
  | EXPLAIN (ANALYZE VERBOSE?)? SHOW gaps                                       # explainGaps
  | SHOW shown                                                                  # show
  | COUNT counted                                                               # count
  | INSERT INTO ROOT_PATH OPEN names CLOSE ALIGNED? VALUES ROW_LIST             # insert
  | DELETE FROM paths where?                                                    # delete
  | MARK paths BAD (REASON STRING)? where                                       # markBad
  | MARK paths OFF AT constant (COMMA constant)* (REASON STRING)?               # markOff
  | UNMARK paths where?                                                         # unmark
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

select : SELECT LAST? item (COMMA item)* (INTO target (COMMA target)*)? FROM paths where? clause* ;

item : expression (AS name)? ;

target : ALIGNED? (ROOT_PATH | DOUBLE_COLON) OPEN targetName (COMMA targetName)* CLOSE ;

targetName : name | DOUBLE_COLON ;

clause
  : EVERY constant                                                              # every
  | GROUP BY grouping (COMMA grouping)*                                         # groupBy
  | HAVING expression                                                           # having
  | FILL OPEN (method | typedMethod (COMMA typedMethod)*) CLOSE                 # fill
  | WITH INTERPOLATE OPEN constant WORD (COMMA gridOption)* CLOSE               # interpolate
  | ORDER BY sortKey (COMMA sortKey)*                                           # orderBy
  | (LIMIT | OFFSET | SLIMIT | SOFFSET) constant                                # cut
  | (ALIGN BY (DEVICE | TIME) | GROUP BY DEVICE)                                # alignBy
  ;

grouping
  : TIME? OPEN range COMMA constant (COMMA constant)? CLOSE                     # byWindows
  | LEVEL EQ INTEGER (COMMA INTEGER)*                                           # byLevel
  | TAGS OPEN names CLOSE                                                       # byTags
  | (SESSION | VARIATION | CONDITION | COUNT)
      OPEN expression (COMMA expression)* CLOSE                                 # bySegments
  ;

range
  : OPEN_SQUARE constant COMMA constant CLOSE
  | OPEN constant COMMA constant CLOSE_SQUARE
  ;

method : WORD (COMMA constant)* (COMMA fillOption)* | constant ;

fillOption : (MAXGAP | WORD) (constant | ROOT_PATH | BY name)? ;

typedMethod : (WORD | ALL | TIMESTAMP) OPEN_SQUARE method CLOSE_SQUARE ;

gridOption : VALUE constant | WORD | TRUE | FALSE | STRING ;

sortKey : expression (ASC | DESC)? (NULLS (WORD | LAST))? ;

gaps : (GAPS | SILENT | STEPS) paths (LONGER THAN longer=constant)? (AT at=constant)? where? page ;

page : (LIMIT limit=constant (OFFSET offset=constant)? | OFFSET offset=constant (LIMIT limit=constant)?)? ;

where : WHERE expression ;

// What expressions are made of

reference : plainWord | QUOTED | PATH | ROOT_PATH | STAR ;

functionName : plainWord ;

type : WORD | TIMESTAMP ;

special : TIME | TIMESTAMP ;

// Paths have no window functions, and the reader says so.
over : IGNORE NULLS ;

members : LIST ;

// Schema

shown
  : gaps                                                                        # showGaps
  | (BAD | MARKS) paths where? page                                             # showMarks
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
  : (OPEN alias=name CLOSE)? WITH? (type | pair) (COMMA? pair)* labels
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

names : name (COMMA name)* ;

name
  : plainWord | QUOTED | PATH | ROOT_PATH | STRING | INTEGER | DECIMAL | DURATION | DATETIME | CASE
  | FROM | NOT | NULL | TRUE | FALSE | NAN | INFINITY | TIME | TIMESTAMP
  ;

// Any word but the nine on the last line. The lexer makes CASE a keyword only where it starts a choice.
plainWord
  : ~( QUOTED | PATH | ROOT_PATH | STRING | HEX | INTEGER | DECIMAL | DURATION | DATETIME | LIST
     | ROW_LIST | OPEN | CLOSE | OPEN_SQUARE | CLOSE_SQUARE | COMMA | SEMICOLON | STAR | PLUS | MINUS
     | EQ | NE | LT | LE | GT | GE | BANG | DOUBLE_AMPERSAND | DOUBLE_BAR | STRAY
     | SLASH | PERCENT | DOUBLE_COLON | CASE
     | FROM | NOT | NULL | TRUE | FALSE | NAN | INFINITY | TIME | TIMESTAMP )
  ;

// This only finds where a constant ends. Literals reads it.
constant
  : ( (PLUS | MINUS)? (INTEGER | DECIMAL | DURATION | INFINITY)
    | STRING | HEX | DATETIME | TRUE | FALSE | NULL | NAN | NOW OPEN CLOSE
    ) ((PLUS | MINUS) DURATION)*
  ;
