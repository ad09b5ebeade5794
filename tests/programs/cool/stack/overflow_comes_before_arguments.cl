class Main inherits IO {
  nobody : IO;
  dive(n : Int) : Object {
    if 0 < n then dive(n - 1) else
      nobody.out_int(1 / 0) -- expect error: Stack overflow
    fi
  };
  main() : Object { dive(998) }; -- expect: ERROR: 5: Exception: stack overflow
};
