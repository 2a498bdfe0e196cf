#ifndef PATH_H
#define PATH_H

#define NOTES_DIR "/var/notes"

/* Writes the path of a note to `out`. The caller makes sure that it fits. */
void note_path(char *out, const char *name);

#endif
