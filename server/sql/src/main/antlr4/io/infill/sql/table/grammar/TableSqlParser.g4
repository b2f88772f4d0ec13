// The table dialect. Tokens come from io.infill.sql.syntax.Lexer: the first group below are its
// kinds, and each of the others is the keyword that it spells. Types, units, functions and fill
// methods are not keywords; binding checks them.
parser grammar TableSqlParser;

tokens {
  WORD, QUOTED, STRING, HEX, INTEGER, DECIMAL, DURATION, DATETIME, LIST, ROW_LIST, OPEN, CLOSE,
  COMMA, DOT, SEMICOLON, STAR, PLUS, MINUS, SLASH, PERCENT, EQ, NE, LT, LE, GT, GE, DOUBLE_BAR,
  DOUBLE_COLON, STRAY,

  ADD, ALTER, ANALYZE, AND, AS, ASC, ATTRIBUTE, BETWEEN, BY, CASCADE, CASE, CAST, COLUMN, COMMENT,
  COMMIT, CREATE, CURRENT_DATABASE, CURRENT_TIMESTAMP, DATABASE, DATABASES, DEFAULT, DELETE, DESC,
  DESCRIBE, DETAILS, DISTINCT, DROP, ELSE, END, ENGINE, ESCAPE, EXISTS, EXPLAIN, FALSE, FIELD, FILL,
  FILL_GROUP, FROM, GROUP, HASH, HAVING, IF, IGNORE, IN, INFINITY, INSERT, INTERVAL, INTO, IS, KEY,
  LIKE, LIMIT, METHOD, NAN, NOT, NULL, NULLS, OFFSET, OR, ORDER, OVER, PARTITION, PARTITIONS,
  PRECISION, PRIMARY, PROPERTIES, SELECT, SET, SHOW, SQL_DIALECT, TABLE, TABLES, TAG, THEN, TIME, TIME_BOUND,
  TIME_COLUMN, TIMESERIES, TIMESTAMP, TRUE, TRUNCATE, UNSIGNED, USE, VALUES, VARYING, VERBOSE, WHEN,
  WHERE, WITH, WITHOUT, ZONE
}

single : statement SEMICOLON* EOF ;

// A value of a row or of an IN list that is more than a literal.
lone : expression EOF ;

statement
  : (EXPLAIN ANALYZE VERBOSE?)? select                                          # query
  | INSERT INTO tableName columnList? VALUES ROW_LIST                           # insert
  | DELETE FROM tableName (WHERE expression)?                                   # delete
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
  | SHOW DATABASES DETAILS?                                                     # showDatabases
  | SHOW CREATE TABLE tableName                                                 # showCreate
  | SHOW CURRENT_DATABASE                                                       # showCurrent
  | SHOW TABLES DETAILS? ((FROM | IN) name)?                                    # showTables
  | (DESCRIBE | DESC) TABLE? tableName DETAILS?                                 # describe
  ;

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
  | DEFAULT signed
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

select
  : SELECT DISTINCT? item (COMMA item)*
    (FROM tableName alias?)?
    (WHERE where=expression)?
    slices?
    (GROUP BY groups=expressions)?
    (HAVING having=expression)?
    fill?
    (ORDER BY sortKey (COMMA sortKey)*)?
    (LIMIT limit=count (OFFSET offset=count)? | OFFSET offset=count (LIMIT limit=count)?)?
  ;

item : (name DOT)? STAR | expression alias? ;

alias : AS name | bareName ;

slices
  : TIMESERIES name AS length=signed
    OVER OPEN (PARTITION BY expressions)? ORDER BY time=expression ASC? CLOSE
  ;

fill
  : FILL METHOD WORD (value=constant | TIME_BOUND bound+=DURATION+)?
    (TIME_COLUMN time=count)? (FILL_GROUP groups+=count (COMMA groups+=count)*)?
  ;

sortKey : expression (ASC | DESC)? (NULLS WORD)? ;

count : MINUS? INTEGER ;

// Expressions. Chains are loops, so that only brackets and CASE nest.

expressions : expression (COMMA expression)* ;

expression : conjunction (OR conjunction)* ;

conjunction : negation (AND negation)* ;

negation : NOT* sum test? ;

test
  : comparison=(EQ | NE | LT | LE | GT | GE) sum
  | NOT? (BETWEEN sum AND sum | IN OPEN LIST CLOSE | LIKE sum (ESCAPE STRING)?)
  | IS NOT? (NULL | TRUE | FALSE)
  ;

sum : product (operators+=(PLUS | MINUS | DOUBLE_BAR) product)* ;

product : signed (operators+=(STAR | SLASH | PERCENT) signed)* ;

signed : (PLUS | MINUS)* primary (DOUBLE_COLON type)* ;

primary
  : literal                                                                     # plain
  | INTERVAL amount=(STRING | INTEGER | DECIMAL | DURATION) WORD?               # interval
  | (TIMESTAMP | WORD) STRING                                                   # typed
  | CURRENT_TIMESTAMP (OPEN CLOSE)?                                             # now
  | CAST OPEN expression AS type CLOSE                                          # cast
  | CASE subject=expression? (WHEN tests+=expression THEN results+=expression)+
      (ELSE otherwise=expression)? END                                          # choice
  | WORD OPEN (STAR | argument (COMMA argument)*)? CLOSE                        # call
  | name (DOT name (DOT name)?)?                                                # reference
  | OPEN expression CLOSE                                                       # bracket
  ;

argument : expression (IGNORE NULLS)? ;

constant : (PLUS | MINUS)? literal ;

literal
  : STRING | HEX | INTEGER | DECIMAL | DURATION | DATETIME | TRUE | FALSE | NULL | NAN | INFINITY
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
  : WORD | QUOTED | ADD | ALTER | ANALYZE | ATTRIBUTE | BY | CASCADE | COLUMN | COMMENT | COMMIT
  | CURRENT_DATABASE | DATABASE | DATABASES | DEFAULT | DELETE | DESCRIBE | DETAILS | DROP | ENGINE
  | EXPLAIN | FIELD | FILL_GROUP | HASH | IF | INSERT | INTERVAL | KEY | METHOD | PARTITION
  | PARTITIONS | PRECISION | PRIMARY | PROPERTIES | SET | SHOW | SQL_DIALECT | TABLES | TAG | TIME | TIME_BOUND
  | TIME_COLUMN | TIMESTAMP | TRUNCATE | UNSIGNED | USE | VALUES | VARYING | VERBOSE | WITHOUT | ZONE
  ;
