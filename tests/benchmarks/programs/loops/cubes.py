def main():
    n = 4000
    limit = 100000000000000000000
    hits = 0
    a = 1
    while a <= n:
        b = 1
        while b <= n:
            if a * a * a * b * b * b <= limit:
                hits = hits + 1
            b = b + 1
        a = a + 1
    print(hits)


main()
