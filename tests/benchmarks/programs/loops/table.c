#include <stdio.h>

int main(void) {
    long n = 2000;
    for (long i = 1; i <= n; i++) {
        for (long j = 1; j <= n - 1; j++) printf("%ld ", i * j);
        printf("%ld\n", i * n);
    }
    return 0;
}
