// The grammar of .rel files.
//
// Line ends reach the parser only where they end a declaration or a property: Syntax/Layout.cs
// drops those inside ( and [ and those after an operator. It also hands over one declaration at
// a time, so that a mistake in one cannot hide a mistake in the next.
grammar Relia;

loneDeclaration : declaration EOF ;
loneExpression  : expression EOF ;

declaration
    : IMPORT STRING                                                     # importDeclaration
    | UNIT name ('=' expression)?                                       # unitDeclaration
    | PARAM name '=' expression ('~' expression)?                       # paramDeclaration
    | LET name parameters? '=' expression                               # letDeclaration
    | REPORT name '=' expression                                        # reportDeclaration
    | REQUIRE (name ':')? expression                                    # requireDeclaration
    | keyword=(COMPONENT | CHAIN | MAINTENANCE | CCF | STOCK | STRESS | TRIGGER | EVENT_TREE)
      name family? body                                                 # describedDeclaration
    | keyword=(BLOCK | EVENT | FAULT) name family? '=' expression body? # definedDeclaration
    | keyword=(SCENARIO | SCALE) name body                              # listedDeclaration
    | keyword=(TABLE | FMECA) name (source body? | body)                # tableDeclaration
    | SCORE name '(' input (',' input)* ','? ')' body                   # scoreDeclaration
    ;

parameters : '(' (parameter (',' parameter)* ','?)? ')' ;
parameter  : name ('=' expression)? ;
family     : '[' name IN expression ']' ;
input      : name ':' expression ;
source     : FROM STRING (option=(SHEET | ENCODING) STRING)* ;

body      : '{' NEWLINE? (entry (separator entry)* separator?)? '}' ;
separator : ',' NEWLINE? | NEWLINE ','? ;
entry     : label ('->' name)? ':' expression | ROW ;

// One rule for each level of precedence, loosest first.
expression  : replacement (AS product)? ;
replacement : choice (WITH body)* ;
choice      : IF expression THEN expression ELSE choice | disjunction ;
disjunction : exclusion (OR exclusion)* ;
exclusion   : conjunction (XOR conjunction)* ;
conjunction : negation (AND negation)* ;
negation    : NOT negation | comparison ;
comparison  : range (op=('==' | '!=' | '<' | '<=' | '>' | '>=') range)? ;
range       : sum ('..' sum)? ;
sum         : product (ops+=('+' | '-') product)* ;
product     : sign (ops+=('*' | '/') sign)* ;
sign        : '-' sign | power ;
power       : vote ('^' sign)? ;
vote        : postfix (OF (arguments | NUMBER | name) pattern?)? ;
pattern     : (name arguments? | '(' expression ')') suffix* ;
postfix     : primary suffix* ;
suffix      : '[' expression ']' | '.' label ;

primary
    : NUMBER (name | PERCENT)?                                          # numberLiteral
    | token=(STRING | DATE | TRUE | FALSE | PERCENT)                    # simpleLiteral
    | name arguments?                                                   # nameOrCall
    | '(' expression ')'                                                # bracketed
    | '[' (expression (clause+ | (',' expression)* ','?))? ']'          # listLiteral
    | body                                                              # recordLiteral
    ;

clause    : FOR name IN expression | IF expression ;
arguments : '(' (argument (',' argument)* ','?)? ')' ;
argument  : (label ':')? expression body? ;

label : name | OF ;

// The words that open a declaration are ordinary names everywhere else.
name
    : NAME | QUOTED_NAME | IMPORT | UNIT | PARAM | LET | REPORT | REQUIRE | COMPONENT | MAINTENANCE | CCF
    | BLOCK | EVENT | FAULT | SCENARIO | CHAIN | SCALE | TABLE | FMECA | SCORE | FROM | SHEET | ENCODING
    | STOCK | STRESS | TRIGGER | EVENT_TREE
    ;

AND : 'and' ;
OR : 'or' ;
NOT : 'not' ;
XOR : 'xor' ;
OF : 'of' ;
IF : 'if' ;
THEN : 'then' ;
ELSE : 'else' ;
FOR : 'for' ;
IN : 'in' ;
WITH : 'with' ;
AS : 'as' ;
TRUE : 'true' ;
FALSE : 'false' ;

IMPORT : 'import' ;
UNIT : 'unit' ;
PARAM : 'param' ;
LET : 'let' ;
REPORT : 'report' ;
REQUIRE : 'require' ;
COMPONENT : 'component' ;
MAINTENANCE : 'maintenance' ;
CCF : 'ccf' ;
STOCK : 'stock' ;
STRESS : 'stress' ;
TRIGGER : 'trigger' ;
BLOCK : 'block' ;
EVENT : 'event' ;
EVENT_TREE : 'event_tree' ;
FAULT : 'fault' ;
SCENARIO : 'scenario' ;
CHAIN : 'chain' ;
SCALE : 'scale' ;
TABLE : 'table' ;
FMECA : 'fmeca' ;
SCORE : 'score' ;
FROM : 'from' ;
SHEET : 'sheet' ;
ENCODING : 'encoding' ;
NAME : LETTER (LETTER | [0-9])* ;
QUOTED_NAME : '`' ~[`\r\n]+ '`' ;

DATE : DIGITS2 DIGITS2 '-' DIGITS2 '-' DIGITS2 ('T' DIGITS2 ':' DIGITS2 (':' DIGITS2)?)? ;
NUMBER : ([0-9]+ ('.' [0-9]+)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)? ;
STRING : '"' ('\\' ~[\r\n] | ~["\\\r\n])* '"' ;
ROW : '|' ~[\r\n]* ;

OPEN_PAREN : '(' ;
CLOSE_PAREN : ')' ;
OPEN_BRACKET : '[' ;
CLOSE_BRACKET : ']' ;
OPEN_BRACE : '{' ;
CLOSE_BRACE : '}' ;
COMMA : ',' ;
COLON : ':' ;
DOT : '.' ;
PERCENT : '%' ;

ASSIGN : '=' ;
ARROW : '->' ;
TILDE : '~' ;
THROUGH : '..' ;
PLUS : '+' ;
MINUS : '-' ;
TIMES : '*' ;
DIVIDE : '/' ;
CARET : '^' ;
EQUAL : '==' ;
UNEQUAL : '!=' ;
LESS : '<' ;
AT_MOST : '<=' ;
GREATER : '>' ;
AT_LEAST : '>=' ;

NEWLINE : '\r'? '\n' | '\r' ;
COMMENT : '#' ~[\r\n]* -> channel(HIDDEN) ;
SPACE : [\p{Zs}\t\f\uFEFF\u200B]+ -> skip ;

// The lexer accepts everything, so that the parser can say what is wrong in its own words.
STRAY : . ;

// The blocks that hold letters; Syntax/TreeBuilder.cs refuses the few other signs in them.
// Loading the exact class \p{L} would take a third of the time of a small run.
fragment LETTER
    : [a-zA-Z_\u00AA\u00B5\u00BA\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1681-\u1FFF\u2071\u207F\u2090-\u209C\u20D0-\u218F]
    | [\u2C00-\u2DFF\u3005-\uDFFF\uF900-\uFEFE\uFF10-\uFFDC]
    ;
fragment DIGITS2 : [0-9] [0-9] ;
