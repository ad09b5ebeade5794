%{ open Ast %}
%token <Ast.value> VALUE
%token <string> NAME PRINT COMPARE
%token IF THEN ELSE WHILE DO RETURN AND NOT PLUS MINUS TIMES
%token GETS SEMI LPAREN RPAREN LBRACE RBRACE EOF
%left AND
%left COMPARE
%left PLUS MINUS
%left TIMES
%nonassoc NOT
%start <Ast.stmt list> program
%%
program: all = stmt+ EOF { all }

stmt:
  | x = NAME GETS e = expr SEMI { Assign (x, e) }
  | ending = PRINT e = expr SEMI { Print (e, ending) }
  | RETURN e = expr SEMI { Return e }
  | IF e = expr THEN a = stmt ELSE b = stmt { If (e, a, b) }
  | WHILE e = expr DO s = stmt { While (e, s) }
  | LBRACE all = stmt+ RBRACE { Block all }

expr:
  | v = VALUE { Value v }
  | x = NAME { Name x }
  | LPAREN e = expr RPAREN { e }
  | NOT e = expr { Not e }
  | MINUS e = expr %prec NOT { Binary (Value (Int 0), "-", e) }
  | a = expr o = operator b = expr { Binary (a, o, b) }

%inline operator:
  | PLUS { "+" } | MINUS { "-" } | TIMES { "*" } | AND { "and" } | o = COMPARE { o }
