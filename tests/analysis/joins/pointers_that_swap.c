#include <string.h>

void appended(int turns)
{
    char one[16] = "ab", two[16] = "cd", *front = one, *back = two;
    for (int i = 0; i < turns; i++) {
        char *held = front;
        front = back;
        back = held;
    }
    memcpy(one, back + 1, 2); // note: overlapping-copy
}
