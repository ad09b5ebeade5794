def main():
    n = 10000000
    bits = 100
    m = 2**bits - 15
    a = 0
    b = 1
    while n >= 1:
        c = a + b
        if m <= c:
            c = c - m
        a = b
        b = c
        n = n - 1
    print(a)


main()
