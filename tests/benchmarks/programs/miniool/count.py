"""The plain Python twin of count.mini."""


def main():
    i = 0
    s = 0
    while i < 5000000:
        s = s + i % 7
        i = i + 1
    print(f"IntValue -> {s}")


main()
