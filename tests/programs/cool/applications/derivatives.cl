-- Symbolic differentiation: dispatch for the rules, and `case` to simplify.
class Term {
  text() : String { "x" };
  slope() : Term { number(1) };
  at(x : Int) : Int { x };

  number(n : Int) : Term { (new Number).init(n) };
  is(n : Int) : Bool { case self of k : Number => k.at(0) = n; t : Term => false; esac };
  plus(b : Term) : Term {
    if is(0) then b else if b.is(0) then self else (new Sum).init(self, b) fi fi
  };
  times(b : Term) : Term {
    if is(0) then self else if b.is(0) then b
    else if is(1) then b else if b.is(1) then self
    else (new Product).init(self, b) fi fi fi fi
  };
};

class Number inherits Term {
  value : Int;
  init(n : Int) : SELF_TYPE { { value <- n; self; } };
  digits(n : Int) : String {
    if n < 10 then "0123456789".substr(n, 1) else digits(n / 10).concat(digits(n - n / 10 * 10)) fi
  };
  text() : String { digits(value) };
  slope() : Term { number(0) };
  at(x : Int) : Int { value };
};

class Pair inherits Term {
  left : Term;
  right : Term;
  init(a : Term, b : Term) : SELF_TYPE { { left <- a; right <- b; self; } };
  sign() : String { "?" };
  text() : String { left.text().concat(sign()).concat(right.text()) };
};

class Sum inherits Pair {
  sign() : String { " + " };
  text() : String { "(".concat(self@Pair.text()).concat(")") };
  slope() : Term { left.slope().plus(right.slope()) };
  at(x : Int) : Int { left.at(x) + right.at(x) };
};

class Product inherits Pair {
  sign() : String { "*" };
  slope() : Term { left.slope().times(right).plus(left.times(right.slope())) };
  at(x : Int) : Int { left.at(x) * right.at(x) };
};

class Main inherits IO {
  x : Term <- new Term;
  show(t : Term) : Object { out_string(t.text()).out_string(" = ").out_int(t.at(3)).out_string("\n") };
  main() : Object {
    let f : Term <- x.times(x).plus(x.number(25).times(x)) in {
      show(f);                 -- expect: (x*x + 25*x) = 84
      show(f.slope());         -- expect: ((x + x) + 25) = 31
      show(f.slope().slope()); -- expect: (1 + 1) = 2
    }
  };
};
