"""Hot loops as machine code.

`accelerator` picks a loop, and `widths` says how many machine words each of its numbers needs.
`translation` writes it in LLVM's assembly language, with the help of `arithmetic`, `bounds` and
`printing`. `jit` compiles that, and `loop` runs the result on the slots.
"""
