#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

void closes_twice(void)
{
    int fd = open("state", O_RDONLY);

    if (fd < 0)
        return;
    close(fd);
    close(fd); // error: double-free
}

void writes_after_closing(void)
{
    FILE *log = fopen("log", "a");

    if (log == NULL)
        return;
    fclose(log);
    fputs("done\n", log); // error: use-after-free
}
