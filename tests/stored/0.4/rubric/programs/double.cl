class Main inherits IO { main() : IO { out_int(in_int() * 2) }; };
