#include <errno.h>
#include <unistd.h>

static int place_of(int fd, int *place)
{
    if (close(fd) < 0)
        return -errno;
    *place = 3;
    return 0;
}

char after_success(int fd)
{
    static const char marks[4] = {1};
    int place = 4;
    return place_of(fd, &place) >= 0 ? marks[place] : 0;
}

char with_no_test(int fd)
{
    static const char marks[4] = {1};
    int place = 4;
    place_of(fd, &place);
    return marks[place]; // error: out-of-bounds-read
}
