#include <stdio.h>

int main(void) {
    long n = 2000, total = 0;
    for (long i = 1; i <= n; i++)
        for (long j = 1; j <= n; j++) {
            long a = i, b = j;
            while (a != b)
                if (a <= b) b -= a; else a -= b;
            total += a;
        }
    printf("%ld\n", total);
    return 0;
}
