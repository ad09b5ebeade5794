class Main inherits IO {
  main() : Object { out_int((2147483647 + 1) / 2).out_string("\n") }; -- expect: -1073741824
};
