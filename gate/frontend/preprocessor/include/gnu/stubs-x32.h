/* Empty: glibc's list of unimplemented functions, for a width that is not installed. */
