// The table dialect. Tokens come from io.infill.sql.syntax.Lexer: the first group below are its
// kinds, and each of the others is the keyword that it spells. Types, units, functions and fill
// methods are not keywords; binding checks them.
parser grammar TableSqlParser;

import Expressions;

tokens {
  DOT, PATH_QUERY, OPEN_SQUARE, CLOSE_SQUARE,

  AT, BAD, GAPS, LONGER, MARK, MARKS, OFF, REASON, SILENT, STEPS, THAN, UNMARK,

  ADD, ALL, ALTER, ANALYZE, ASC, ASOF, ATTRIBUTE, BY, CASCADE, COLUMN, COMMENT, COMMIT, CREATE,
  CROSS, CURRENT_DATABASE, CURRENT_TIMESTAMP, DATABASE, DATABASES, DEFAULT, DELETE, DESC, DESCRIBE,
  DETAILS, DROP, ENGINE, EVERY, EXCEPT, EXISTS, EXPLAIN, FIELD, FILL, FILL_GROUP, FULL, GROUP, HASH, HAVING,
  IF, INNER, INSERT, INTERSECT, INTERVAL, INTO, JOIN, KEY, LEFT, LIMIT, METHOD, OFFSET, ON, ORDER,
  OUTER, OVER, PARTITION, PARTITIONS, PRECISION, PRIMARY, PROPERTIES, RIGHT, SELECT, SET, SHOW,
  SQL_DIALECT, TABLE, TABLES, TAG, TIME, TIME_BOUND, TIME_COLUMN, TIMESERIES, TIMESTAMP, TRUNCATE,
  TRY_CAST, UNION, UNSIGNED, USE, USING, VALUES, VARYING, VERBOSE, WHERE, WINDOW, WITH, WITHOUT, ZONE
}

single : statement SEMICOLON* EOF ;

// A value of a row or of an IN list that is more than a literal.
lone : expression EOF ;

statement
  : (EXPLAIN (ANALYZE VERBOSE?)?)? query                                        # read
  | INSERT INTO tableName columnList? (VALUES ROW_LIST | source)                # insert
  | DELETE FROM tableName (WHERE expression)?                                   # delete
  | MARK marked BAD (REASON STRING)? WHERE expression                           # markBad
  | MARK marked OFF AT expressions (REASON STRING)? (WHERE expression)?         # markOff
  | UNMARK marked (WHERE expression)?                                           # unmark
  | SHOW (BAD | MARKS) marked (WHERE expression)?
    (LIMIT limit=count (OFFSET offset=count)?
    | OFFSET offset=count (LIMIT limit=count)?)?                                # showMarks
  | TRUNCATE TABLE? tableName                                                   # truncate
  | CREATE TABLE (IF NOT EXISTS)? tableName
      OPEN element (COMMA element)* COMMA? CLOSE tableOption*                   # createTable
  | ALTER TABLE tableName ADD COLUMN? (IF NOT EXISTS)? column                   # addColumn
  | ALTER TABLE (IF EXISTS)? tableName SET PROPERTIES assignments               # alterTable
  | ALTER DATABASE (IF EXISTS)? name SET PROPERTIES assignments                 # alterDatabase
  | DROP TABLE (IF EXISTS)? tableName CASCADE?                                  # dropTable
  | CREATE DATABASE (IF NOT EXISTS)? name properties?                           # createDatabase
  | DROP DATABASE (IF EXISTS)? name                                             # dropDatabase
  | USE name                                                                    # use
  | SET SQL_DIALECT EQ (name | STRING)                                          # setDialect
  | COMMIT                                                                      # commit
  | (EXPLAIN (ANALYZE VERBOSE?)?)? SHOW inquiry                                 # inquire
  | SHOW DATABASES DETAILS?                                                     # showDatabases
  | SHOW CREATE TABLE tableName                                                 # showCreate
  | SHOW CURRENT_DATABASE                                                       # showCurrent
  | SHOW TABLES DETAILS? ((FROM | IN) name)?                                    # showTables
  | (DESCRIBE | DESC) TABLE? tableName DETAILS?                                 # describe
  ;

inquiry
  : kind=(GAPS | SILENT | STEPS) tableName (OPEN name CLOSE)? (LONGER THAN longer=expression)?
    (AT at=expression)? (WHERE where=expression)?
    (LIMIT limit=count (OFFSET offset=count)? | OFFSET offset=count (LIMIT limit=count)?)?
  ;

marked : tableName columnList? ;

// Definitions

element : key+ | column ;

key : (TIMESTAMP | PRIMARY) KEY columnList ;

column : name type? columnOption* ;

type
  : (WORD | TIMESTAMP) (PRECISION | VARYING | UNSIGNED)? (OPEN INTEGER (COMMA INTEGER)? CLOSE)?
    ((WITH | WITHOUT) TIME ZONE)?
  ;

columnOption
  : role=(TIME | TAG | ATTRIBUTE | FIELD)
  | NOT? NULL
  | PRIMARY KEY
  | DEFAULT (PLUS | MINUS)? operand (DOUBLE_COLON type)*
  | COMMENT STRING
  ;

tableOption
  : PARTITION BY HASH columnList
  | PARTITIONS INTEGER
  | ENGINE EQ? name
  | COMMENT STRING
  | properties
  ;

properties : WITH OPEN assignments CLOSE ;

assignments : property (COMMA property)* ;

property : name EQ value=(WORD | STRING | INTEGER | DURATION | TRUE | FALSE | DEFAULT) ;

// Queries

query : with? term tail ;

// A query that does not start with a bracket, so that it is told from an expression at once.
nested : with? select tail ;

source : query | PATH_QUERY ;

with : WITH named (COMMA named)* ;

named : name columnList? AS OPEN source CLOSE ;

term : select | OPEN source CLOSE ;

tail
  : combination* fill? (ORDER BY sortKey (COMMA sortKey)*)?
    (LIMIT limit=count (OFFSET offset=count)? | OFFSET offset=count (LIMIT limit=count)?)?
  ;

combination : operator=(UNION | EXCEPT | INTERSECT) (ALL | DISTINCT)? term ;

select
  : SELECT (DISTINCT | ALL)?? item (COMMA item)*
    (FROM joined (COMMA joined)*)?
    (WHERE where=expression)?
    sampling* slices?
    (GROUP BY groups=expressions)?
    (HAVING having=expression)?
    (WINDOW namedWindow (COMMA namedWindow)*)?
    sampling*
  ;

sampling : EVERY constant | FILL OPEN (method | typedMethod (COMMA typedMethod)*) CLOSE ;

method : WORD (COMMA constant)* (COMMA methodOption)* | constant ;

// The tags after BY are followed by commas, and so look like options; binding tells them apart.
methodOption : name (constant | BY name)? ;

typedMethod : (WORD | ALL | TIMESTAMP) OPEN_SQUARE method CLOSE_SQUARE ;

joined : relation join* ;

join
  : CROSS JOIN relation
  | (ASOF (OPEN WORD DURATION+ CLOSE)?)? (INNER | (LEFT | RIGHT | FULL) OUTER?)? JOIN relation
    (ON expression | USING columnList)
  ;

relation : (tableName | OPEN source CLOSE) (alias columnList?)?? ;

namedWindow : name AS OPEN window CLOSE ;

// The words of a frame are not keywords; binding checks them.
window
  : name?? (PARTITION BY expressions)? (ORDER BY sortKey (COMMA sortKey)*)?
    (unit=WORD (BETWEEN edge AND edge | edge))?
  ;

edge : (INTERVAL amount=(STRING | INTEGER) WORD? | amount=(WORD | INTEGER | DECIMAL | DURATION)) side=WORD ;

item : (name DOT)? STAR | expression alias? ;

alias : AS name | bareName ;

slices
  : TIMESERIES name AS length=expression
    OVER OPEN (PARTITION BY expressions)? ORDER BY time=expression ASC? CLOSE
  ;

fill
  : FILL METHOD WORD (value=constant | TIME_BOUND bound+=DURATION+ | fillOption+)?
    (TIME_COLUMN time=count)? (FILL_GROUP groups+=count (COMMA groups+=count)*)?
  ;

fillOption : COMMA? (WORD | QUOTED) (constant | BY name)? ;

sortKey : expression (ASC | DESC)? (NULLS WORD)? ;

count : MINUS? INTEGER ;

// What expressions are made of

expressions : expression (COMMA expression)* ;

reference : name (DOT name (DOT name)?)? ;

functionName : WORD | IF ;

special
  : INTERVAL amount=(STRING | INTEGER | DECIMAL | DURATION) WORD?               # interval
  | (TIMESTAMP | WORD) STRING                                                   # typed
  | CURRENT_TIMESTAMP (OPEN CLOSE)?                                             # now
  | TRY_CAST OPEN expression AS type CLOSE                                      # attempt
  | quantifier=(EXISTS | ALL | WORD)? OPEN subquery CLOSE                       # inner
  ;

subquery : nested | PATH_QUERY ;

over : ((IGNORE | WORD) NULLS)? OVER (name | OPEN window CLOSE) ;

members : LIST | subquery ;

constant
  : (PLUS | MINUS)?
    (STRING | HEX | INTEGER | DECIMAL | DURATION | DATETIME | TRUE | FALSE | NULL | NAN | INFINITY)
  ;

// Names

tableName : name (DOT name)? ;

columnList : OPEN name (COMMA name)* CLOSE ;

name
  : bareName | ASC | CAST | DESC | END | ESCAPE | FILL | IGNORE | LIMIT | NULLS | OFFSET | OVER
  | TABLE | TIMESERIES
  ;

// The names that can follow an expression without AS.
bareName
  : AT | BAD | GAPS | LONGER | MARK | MARKS | OFF | REASON | SILENT | STEPS | THAN | UNMARK
  | WORD | QUOTED | ADD | ALTER | ANALYZE | ATTRIBUTE | BY | CASCADE | COLUMN | COMMENT | COMMIT
  | CURRENT_DATABASE | DATABASE | DATABASES | DEFAULT | DELETE | DESCRIBE | DETAILS | DROP | ENGINE
  | EVERY | EXPLAIN | FIELD | FILL_GROUP | HASH | IF | INSERT | INTERVAL | KEY | METHOD | PARTITION
  | PARTITIONS | PRECISION | PRIMARY | PROPERTIES | SET | SHOW | SQL_DIALECT | TABLES | TAG | TIME | TIME_BOUND
  | TIME_COLUMN | TIMESTAMP | TRUNCATE | UNSIGNED | USE | VALUES | VARYING | VERBOSE | WITHOUT | ZONE
  | ALL | ASOF | CROSS | EXCEPT | FOR | FULL | INNER | INTERSECT | JOIN | LEFT | ON | OUTER | REGEXP
  | RIGHT | TRY_CAST | UNION | USING | WINDOW
  ;
