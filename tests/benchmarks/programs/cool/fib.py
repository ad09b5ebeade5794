"""fib.cl in plain Python."""


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def main():
    for n in range(20, 27):
        print(f"fib {n} = {fib(n)}")


main()
