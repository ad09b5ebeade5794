class Main inherits IO {
  main() : Object { "abc".substr(2147483647, 2147483647) }; -- expect error: out of range
  -- expect: ERROR: 0: Exception: String.substr out of range
};
