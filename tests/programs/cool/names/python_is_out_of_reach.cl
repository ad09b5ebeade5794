class Main inherits IO {
  depth : Int <- 1;
  variables : Int <- 2;
  initialise(result : Int, len : Int) : Int { result + len + "a".length() };
  mro() : Int { let lambda : Int <- depth, wrap : Int <- variables in initialise(lambda, wrap) };
  main() : Object { out_int(mro()) }; -- expect: 4
};
