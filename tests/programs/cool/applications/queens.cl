-- Counts the ways to place queens, copying a board at each choice so as never to undo one.
class Board {
  columns : String;
  rows() : Int { columns.length() };
  text() : String { columns };
  column(row : Int) : Int {
    let c : Int in { while not "01234567".substr(c, 1) = columns.substr(row, 1) loop c <- c + 1 pool; c; }
  };
  safe(c : Int) : Bool {
    let ok : Bool <- true, row : Int in {
      while if ok then row < rows() else false fi loop
        let across : Int <- column(row) - c, down : Int <- rows() - row in {
          ok <- not across * (across - down) * (across + down) = 0;
          row <- row + 1;
        }
      pool;
      ok;
    }
  };
  place(c : Int) : SELF_TYPE { { columns <- columns.concat("01234567".substr(c, 1)); self; } };
};

class Main inherits IO {
  first : Board;
  solve(board : Board, size : Int) : Int {
    if board.rows() = size then { if isvoid first then first <- board else first fi; 1; } else
      let c : Int, found : Int in {
        while c < size loop {
          if board.safe(c) then found <- found + solve(board.copy().place(c), size) else 0 fi;
          c <- c + 1;
        } pool;
        found;
      }
    fi
  };
  main() : Object { {
    out_int(solve(new Board, 8)).out_string("\n"); -- expect: 92
    out_string(first.text());                      -- expect: 04752613
  } };
};
