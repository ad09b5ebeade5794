#include <stdio.h>

int main(void) {
    long n = 30000, count = 0;
    for (long p = 2; p <= n; p++) {
        int prime = 1;
        long d = 2;
        while (prime && d * d <= p) {
            long rest = p;
            while (d <= rest) rest -= d;
            if (rest == 0) prime = 0; else d++;
        }
        if (prime) count++;
    }
    printf("%ld\n", count);
    return 0;
}
