def main():
    n = 2000
    total = 0
    i = 1
    while i <= n:
        j = 1
        while j <= n:
            a = i
            b = j
            while a != b:
                if a <= b:
                    b = b - a
                else:
                    a = a - b
            total = total + a
            j = j + 1
        i = i + 1
    print(total)


main()
