"""Hot loops as machine code: `accelerator` picks a loop, `translation` writes it as LLVM's
assembly language, `jit` compiles that, and `loop` runs the result on the slots."""
