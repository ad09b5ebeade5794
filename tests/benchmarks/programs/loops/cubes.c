#include <stdio.h>

int main(void) {
    long n = 4000, hits = 0;
    __int128 limit = (__int128)10000000000 * 10000000000;
    for (long a = 1; a <= n; a++)
        for (long b = 1; b <= n; b++)
            if ((__int128)a * a * a * b * b * b <= limit) hits++;
    printf("%ld\n", hits);
    return 0;
}
