def main():
    n = 30000
    count = 0
    p = 2
    while p <= n:
        prime = True
        d = 2
        while prime and d * d <= p:
            rest = p
            while d <= rest:
                rest = rest - d
            if rest == 0:
                prime = False
            else:
                d = d + 1
        if prime:
            count = count + 1
        p = p + 1
    print(count)


main()
