class Main inherits IO {
  dive(n : Int) : Object {
    if 0 < n then dive(n - 1) else {
      if false then type_name() else 0 fi;
      while false loop type_name() pool;
      new Int; -- expect error: Stack overflow
    } fi
  };
  main() : Object { dive(998) }; -- expect: ERROR: 6: Exception: stack overflow
};
