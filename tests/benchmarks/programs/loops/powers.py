def main():
    n = 2000000
    i = 1
    while i <= n:
        cube = i * i * i
        print(cube * cube * cube)
        i = i + 1


main()
