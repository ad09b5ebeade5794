class Main inherits IO {
  n : Int <- 5;
  main() : Object {
    out_int(n - { if true then n <- 1 else n <- 2 fi; n <- n + 1; }) -- expect: 3
  };
};
