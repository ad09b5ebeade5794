def main():
    n = 5000000
    bits = 100
    x = 2 ** (bits // 2) - 12345
    y = 777 - x
    total = 0
    while n >= 1:
        total = total + x * y - n * x
        x = x - 3
        y = y + 5
        n = n - 1
    print(total)


main()
