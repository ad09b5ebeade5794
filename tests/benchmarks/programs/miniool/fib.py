"""The plain Python twin of fib.mini."""


def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)


print(f"IntValue -> {fib(30)}")
