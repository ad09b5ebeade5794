class Main inherits IO {
  main() : Object {
    let s : String <- "old" in out_string(s.concat(s <- "new")) -- expect: newnew
  };
};
