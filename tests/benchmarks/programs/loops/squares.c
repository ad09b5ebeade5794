#include <stdio.h>

static void print(unsigned __int128 x) {
    if (x >= 10) print(x / 10);
    putchar('0' + x % 10);
}

int main(void) {
    long n = 50000000;
    __int128 total = 0;
    for (long i = 1; i <= n; i++) total += i * i;
    print(total);
    putchar('\n');
    return 0;
}
