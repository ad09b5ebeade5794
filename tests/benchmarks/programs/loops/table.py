def main():
    n = 2000
    i = 1
    while i <= n:
        j = 1
        while j <= n - 1:
            print(i * j, end=" ")
            j = j + 1
        print(i * n)
        i = i + 1


main()
