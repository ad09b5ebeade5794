#include <stdio.h>

static void print(unsigned __int128 x) {
    if (x >= 10) print(x / 10);
    putchar('0' + x % 10);
}

int main(void) {
    __int128 m = ((__int128)1 << 100) - 15, a = 0, b = 1;
    for (long n = 10000000; 1 <= n; n--) {
        __int128 c = a + b;
        if (m <= c) c -= m;
        a = b;
        b = c;
    }
    print(a);
    putchar('\n');
    return 0;
}
