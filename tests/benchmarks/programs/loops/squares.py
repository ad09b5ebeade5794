def main():
    n = 50000000
    total = 0
    i = 1
    while i <= n:
        total = total + i * i
        i = i + 1
    print(total)


main()
