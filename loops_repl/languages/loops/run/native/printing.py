"""The routine that native code prints with, in LLVM's assembly language."""

from loops_repl.languages.loops.values import BOOLEAN

PRINT_BYTES = 21  # the most that one call adds: a sign, 19 digits and the ending

# Appends a value, and its ending unless that is 0, to the text.
PRINT = r"""
@words = private constant [2 x [5 x i8]] [[5 x i8] c"false", [5 x i8] c"true\00"]

define private void @print(ptr %text, ptr %length, i64 %value, i8 %kind, i8 %ending) noinline {
begin:
  %used = load i64, ptr %length
  %start = getelementptr i8, ptr %text, i64 %used
  %is.boolean = icmp eq i8 %kind, BOOLEAN
  br i1 %is.boolean, label %boolean, label %integer
boolean:
  %word = getelementptr [5 x i8], ptr @words, i64 %value
  %letters = load i40, ptr %word, align 1
  store i40 %letters, ptr %start, align 1
  %word.length = sub i64 5, %value
  br label %finish
integer:
  store i8 45, ptr %start  ; a minus sign, which a digit overwrites if none is needed
  %is.negative = icmp slt i64 %value, 0
  %sign.length = zext i1 %is.negative to i64
  %negated = sub i64 0, %value
  %size = select i1 %is.negative, i64 %negated, i64 %value
  br label %count
count:
  %counted = phi i64 [%sign.length, %integer], [%number.length, %count]
  %power = phi i64 [1, %integer], [%next.power, %count]
  %number.length = add i64 %counted, 1
  %next.power = mul i64 %power, 10
  %has.more = icmp uge i64 %size, %next.power
  br i1 %has.more, label %count, label %fill
fill:
  %place = phi i64 [%counted, %count], [%next.place, %fill]
  %rest = phi i64 [%size, %count], [%next.rest, %fill]
  %next.rest = udiv i64 %rest, 10
  %digit = urem i64 %rest, 10
  %narrow = trunc i64 %digit to i8
  %character = add i8 %narrow, 48
  %address = getelementptr i8, ptr %start, i64 %place
  store i8 %character, ptr %address
  %next.place = sub i64 %place, 1
  %is.done = icmp eq i64 %next.rest, 0
  br i1 %is.done, label %finish, label %fill
finish:
  %written = phi i64 [%word.length, %boolean], [%number.length, %fill]
  %end = getelementptr i8, ptr %start, i64 %written
  store i8 %ending, ptr %end
  %has.ending = icmp ne i8 %ending, 0
  %ending.length = zext i1 %has.ending to i64
  %added = add i64 %written, %ending.length
  %total = add i64 %used, %added
  store i64 %total, ptr %length
  ret void
}
""".replace("BOOLEAN", str(BOOLEAN))
