class Main inherits IO {
  main() : Object {
    let slash : String <- "\\".substr(0, 1) in {
      out_string(slash).out_string("n").out_string(slash.concat("n")); -- expect: \n
      out_string("\\n");                                               -- expect: \
    }
  };
};
