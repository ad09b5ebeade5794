def main():
    n = 15000000
    x = 1
    laps = 0
    while n >= 1:
        x = x * 7 + n
        if x >= 1000000000000000000000000000000:
            x = laps
            laps = laps + 1
        n = n - 1
    print(laps, x)


main()
