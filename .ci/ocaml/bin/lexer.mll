{
open Parser

let keywords =
  [ "if", IF; "then", THEN; "else", ELSE; "while", WHILE; "do", DO; "return", RETURN;
    "and", AND; "not", NOT; "true", VALUE (Bool true); "false", VALUE (Bool false);
    "print", PRINT ""; "print_space", PRINT " "; "print_endline", PRINT "\n" ]
}

rule token = parse
  | [' ' '\t' '\r' '\n'] | "//" [^ '\n']* { token lexbuf }
  | ['0'-'9']+ as digits { VALUE (Int (int_of_string digits)) }
  | ['a'-'z' 'A'-'Z'] ['a'-'z' 'A'-'Z' '0'-'9' '_']* as word
    { Option.value (List.assoc_opt word keywords) ~default:(NAME word) }
  | "==" | "<=" { COMPARE (Lexing.lexeme lexbuf) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '=' { GETS } | ';' { SEMI }
  | '(' { LPAREN } | ')' { RPAREN } | '{' { LBRACE } | '}' { RBRACE }
  | eof { EOF }
