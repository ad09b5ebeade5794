import sys


def main():
    n = 100000
    product = 1
    i = 2
    while i <= n:
        product = product * i
        i = i + 1
    sys.set_int_max_str_digits(0)
    print(product)


main()
