// Mixes calls, branches and loads and stores of every size, and reports a sum after each round.
#define RESULT (*(volatile unsigned *)0x80000000)

static volatile unsigned char bytes[8];
static volatile short halves[4];

__attribute__((noinline)) static unsigned scramble(unsigned x) {
    x ^= x << 13;
    x ^= x >> 17;
    return x ^ (x << 5);
}

int main(void) {
    unsigned x = 1, sum = 0;
    for (;;) {
        x = scramble(x);
        bytes[x & 7] = x >> 8;
        if (x & 8) halves[x & 3] = x >> 16;
        sum += bytes[x >> 29] + halves[x >> 30];
        RESULT = sum ^ x;
    }
}
