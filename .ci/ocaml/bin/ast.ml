type value = Int of int | Bool of bool

type expr =
  | Value of value
  | Name of string
  | Not of expr
  | Binary of expr * string * expr

type stmt =
  | Assign of string * expr
  | Print of expr * string
  | Return of expr
  | If of expr * stmt * stmt
  | While of expr * stmt
  | Block of stmt list
