def main():
    n = 150000000
    m = 1000000007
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
