"""sort.cl in plain Python. It wraps to 32 bits only where the output depends on it."""


def wrap(number):
    return (number + 2**31) % 2**32 - 2**31


class Tree:
    def insert(self, key):
        return Fork(self, key, self)

    def height(self):
        return 0

    def walk(self, audit):
        return audit


class Fork(Tree):
    def __init__(self, low, pivot, high):
        self.low = low
        self.pivot = pivot
        self.high = high

    def insert(self, key):
        if key < self.pivot:
            return Fork(self.low.insert(key), self.pivot, self.high)
        return Fork(self.low, self.pivot, self.high.insert(key))

    def height(self):
        return 1 + max(self.low.height(), self.high.height())

    def walk(self, audit):
        return self.high.walk(self.low.walk(audit).see(self.pivot))


class Audit:
    def __init__(self):
        self.count = self.last = self.digest = 0

    def see(self, key):
        if key < self.last:
            raise SystemExit("abort")
        self.last = key
        self.count += 1
        self.digest = wrap(self.digest * 31 + key)
        return self


def main():
    seed = 2024
    for _ in range(3):
        tree = Tree()
        for _ in range(2600):
            seed = wrap(seed * 1664525 + 1013904223)
            tree = tree.insert(int(seed / 4096) + 524288)
        audit = tree.walk(Audit())
        print(f"{audit.count} keys, digest {audit.digest}, height {tree.height()}")


main()
