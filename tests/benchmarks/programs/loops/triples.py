def main():
    n = 1000
    found = 0
    a = 1
    while a <= n:
        b = a
        while b <= n:
            c = b
            while c <= n:
                if a * a + b * b == c * c:
                    found = found + 1
                c = c + 1
            b = b + 1
        a = a + 1
    print(found)


main()
