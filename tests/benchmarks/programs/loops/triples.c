#include <stdio.h>

int main(void) {
    long n = 1000, found = 0;
    for (long a = 1; a <= n; a++)
        for (long b = a; b <= n; b++)
            for (long c = b; c <= n; c++)
                if (a * a + b * b == c * c) found++;
    printf("%ld\n", found);
    return 0;
}
