#include <string.h>

#include "path.h"

void note_path(char *out, const char *name)
{
    strcpy(out, NOTES_DIR "/");
    strcat(out, name);
}
