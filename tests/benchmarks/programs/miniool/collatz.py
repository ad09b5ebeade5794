"""The plain Python twin of collatz.mini."""


def main():
    records = 0
    best = {"steps": 0, "start": 1}

    def longer(steps):
        nonlocal records
        if steps > best["steps"]:
            best["steps"] = steps
            records = records + 1
            return 1
        return 0

    start = 1
    while start < 40000:
        n = start
        steps = 0
        while n > 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            steps = steps + 1
        if longer(steps):
            best["start"] = start
        start = start + 1
    print(f"IntValue -> {best['start']}\nIntValue -> {records}")


main()
