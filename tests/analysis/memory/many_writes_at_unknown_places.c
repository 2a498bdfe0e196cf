// notes allowed
#include <string.h>

void note(int i, int j, long *rows)
{
    memset(rows, 0, 4096);
    rows[1 * i + 2 * j] = 1;
    rows[2 * i + 3 * j] = 2;
    rows[3 * i + 4 * j] = 3;
    rows[4 * i + 5 * j] = 4;
    rows[5 * i + 1 * j] = 5;
    rows[6 * i + 2 * j] = 6;
    rows[7 * i + 3 * j] = 7;
    rows[8 * i + 4 * j] = 8;
    rows[9 * i + 5 * j] = 9;
    rows[10 * i + 1 * j] = 10;
    rows[11 * i + 2 * j] = 11;
    rows[12 * i + 3 * j] = 12;
    rows[13 * i + 4 * j] = 13;
    rows[14 * i + 5 * j] = 14;
    rows[15 * i + 1 * j] = 15;
    rows[16 * i + 2 * j] = 16;
    rows[17 * i + 3 * j] = 17;
    rows[18 * i + 4 * j] = 18;
    rows[19 * i + 5 * j] = 19;
    rows[20 * i + 1 * j] = 20;
    rows[21 * i + 2 * j] = 21;
    rows[22 * i + 3 * j] = 22;
    rows[23 * i + 4 * j] = 23;
    rows[24 * i + 5 * j] = 24;
    char last[4];
    last[4] = 0; // error: out-of-bounds-write
}
