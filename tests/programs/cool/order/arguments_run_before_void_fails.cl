class Main inherits IO {
  nobody : IO;
  main() : Object {
    nobody -- expect error: Dispatch on void
      .out_int({ out_string("first\n"); 1; }) -- expect: first
  }; -- expect: ERROR: 4: Exception: dispatch on void
};
