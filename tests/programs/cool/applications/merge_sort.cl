-- Merge sort on an immutable list, whose two classes take the place of a test for void.
class List inherits IO {
  empty() : Bool { true };
  head() : Int { { abort(); 0; } };
  tail() : List { { abort(); self; } };
  cons(x : Int) : List { (new Cons).init(x, self) };
  alternate() : List { self };
  merge(other : List) : List { other };
  sort() : List { self };
  print() : Object { out_string("\n") };
};

class Cons inherits List {
  first : Int;
  rest : List;
  init(x : Int, xs : List) : SELF_TYPE { { first <- x; rest <- xs; self; } };
  empty() : Bool { false };
  head() : Int { first };
  tail() : List { rest };
  alternate() : List { if rest.empty() then self else rest.tail().alternate().cons(first) fi };
  merge(other : List) : List {
    if other.empty() then self
    else if first <= other.head() then rest.merge(other).cons(first)
    else merge(other.tail()).cons(other.head())
    fi fi
  };
  sort() : List { if rest.empty() then self else alternate().sort().merge(rest.alternate().sort()) fi };
  print() : Object { { out_int(first).out_string(" "); rest.print(); } };
};

class Main {
  main() : Object {
    let list : List <- new List, n : Int <- 1, i : Int in {
      while i < 10 loop {
        n <- n * 7 - n * 7 / 11 * 11;
        list <- list.cons(n - 5);
        i <- i + 1;
      } pool;
      list.print();        -- expect: -4 3 4 1 -1 5 -2 -3 0 2
      list.sort().print(); -- expect: -4 -3 -2 -1 0 1 2 3 4 5
    }
  };
};
