#include <stdio.h>

int main(void) {
    long n = 150000000, m = 1000000007, a = 0, b = 1;
    while (1 <= n) {
        long c = a + b;
        if (m <= c) c -= m;
        a = b;
        b = c;
        n--;
    }
    printf("%ld\n", a);
    return 0;
}
