open Ast

exception EvalError of string
exception Returned of value

let show = function Int n -> string_of_int n | Bool b -> string_of_bool b
let truth = function Bool b -> b | Int _ -> raise (EvalError "Expected a Boolean")

let rec eval env = function
  | Value v -> v
  | Name x -> (try List.assoc x env with Not_found -> raise (EvalError "Unbound Variable"))
  | Not e -> Bool (not (truth (eval env e)))
  | Binary (a, operator, b) -> (
      match (eval env a, operator, eval env b) with
      | Int a, "+", Int b -> Int (a + b)
      | Int a, "-", Int b -> Int (a - b)
      | Int a, "*", Int b -> Int (a * b)
      | Int a, "<=", Int b -> Bool (a <= b)
      | Int a, "==", Int b -> Bool (a = b)
      | Bool a, "and", Bool b -> Bool (a && b)
      | _ -> raise (EvalError ("Wrong operands for " ^ operator)))

let rec run env = function
  | Assign (x, e) -> (x, eval env e) :: List.remove_assoc x env
  | Print (e, ending) -> print_string (show (eval env e) ^ ending); env
  | Return e -> raise (Returned (eval env e))
  | If (e, a, b) -> body env (if truth (eval env e) then a else b)
  | While (e, s) as loop -> if truth (eval env e) then run (body env s) loop else env
  | Block _ as block -> ignore (body env block); env

and body env = function Block all -> List.fold_left run env all | s -> run env s

let () =
  let program () = Parser.program Lexer.token (Lexing.from_channel (open_in Sys.argv.(1))) in
  match List.fold_left run [] (program ()) with
  | _ -> ()
  | exception Returned v -> print_endline (show v)
