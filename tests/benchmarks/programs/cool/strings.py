"""strings.cl in plain Python, with the same loops."""


def describe(term):
    result, start, size = "", 0, len(term)
    while start < size:
        digit, stop = term[start], start + 1
        while stop < size and term[stop] == digit:
            stop += 1
        result += "0123456789"[stop - start] + digit
        start = stop
    return result


def reverse(text):
    result, at = "", len(text)
    while at > 0:
        at -= 1
        result += text[at]
    return result


def occurrences(pattern, text):
    found = at = 0
    while at + len(pattern) <= len(text):
        if text[at : at + len(pattern)] == pattern:
            found += 1
        at += 1
    return found


def study(first):
    term, found = first, 0
    for _ in range(22):
        term = describe(term)
        found += occurrences("1211", reverse(term))
    print(f"{first}: length {len(term)}, matches {found}, begins {term[:16]}")


def main():
    for at in range(8):
        study("3141592653"[at : at + 3])


main()
